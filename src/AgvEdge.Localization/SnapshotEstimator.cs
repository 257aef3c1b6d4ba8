using AgvEdge.Localization.Integrity;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization;

/// <summary>Each epoch alone, with bounds that cover its rivals.</summary>
internal sealed class SnapshotEstimator<TSpace>(EpochRanges epoch, LocalizerOptions options) : Estimator
    where TSpace : struct, ISpace
{
    private readonly Snapshot<TSpace> snapshot = new(options.Height);
    private readonly NoiseMonitor noise = new(options.Sigma);

    public override double Sigma => noise.Sigma;

    public override PoseEstimate Locate(
        double time, ReadOnlySpan<RangeMeasurement> ranges, Span<double> covariance, Span<RangeOutcome> outcomes)
    {
        epoch.Load(ranges, Sigma);
        if (ErblEdmc<TSpace>.WhyUnsolvable(epoch) is { } reason)
        {
            return new() { Time = time, Reason = reason };
        }

        var meanTime = MeanTime(epoch, ranges);
        var fix = snapshot.Weigh(epoch, snapshot.Solve(epoch, ranges, Sigma, meanTime, Snapshot<TSpace>.UnknownSpeed));
        snapshot.Covariance.CopyTo(covariance);
        for (var row = 0; row < epoch.Count; row++)
        {
            outcomes[epoch.Source[row]] = new(!fix.Best.Excluded.Contains(row), snapshot.Residuals[row]);
        }

        fix = fix with { Bound = fix.Bound * SharedErrorFactor() };
        noise.Add(fix.Best.Fit.ChiSquare, fix.Best.Spare);
        PoseReason? doubt = fix.Doubt is null && options.Admits(fix.Bound, fix.YawBound) ? null : fix.Objection;
        return new()
        {
            Time = meanTime,
            State = doubt is null ? PoseState.Ok : PoseState.Unreliable,
            Reason = doubt,
            Pose = fix.Placement.ToPose<TSpace>(epoch.Origin),
            Bound = fix.Bound,
            YawBound = fix.YawBound,
            Ranges = epoch.Count - fix.Best.Excluded.Count,
        };
    }

    /// <summary>Noise above σ is most often a bias that an anchor's ranges share, so more tags do not average it away.</summary>
    private double SharedErrorFactor() =>
        Math.Sqrt(1 + (1 - options.Sigma * options.Sigma / (Sigma * Sigma)) * ((double)epoch.Count / epoch.Anchors.Length - 1));
}
