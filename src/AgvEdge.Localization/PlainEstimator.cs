using AgvEdge.Localization.Method;

namespace AgvEdge.Localization;

/// <summary>The paper's three steps and no more.</summary>
internal sealed class PlainEstimator<TSpace>(EpochRanges epoch, LocalizerOptions options) : Estimator
    where TSpace : struct, ISpace
{
    private readonly ErblEdmc<TSpace> method = new();

    public override double Sigma => options.Sigma;

    public override PoseEstimate Locate(
        double time, ReadOnlySpan<RangeMeasurement> ranges, Span<double> covariance, Span<RangeOutcome> outcomes)
    {
        epoch.Load(ranges, options.Sigma);
        if (ErblEdmc<TSpace>.WhyUnsolvable(epoch) is { } reason)
        {
            return new() { Time = time, Reason = reason };
        }

        var fit = method.Solve(epoch, options.Sigma);
        if (!method.Refinement.Assess(epoch, fit.Placement, covariance))
        {
            return new() { Time = time, Reason = PoseReason.DegenerateGeometry };
        }

        if (!fit.Converged)
        {
            return new() { Time = time, Reason = PoseReason.NoConvergence };
        }

        for (var row = 0; row < epoch.Count; row++)
        {
            outcomes[epoch.Source[row]] = new(true, method.Refinement.Residuals[row]);
        }

        var spread = PoseSpread.Of<TSpace>(covariance, fit.Placement.Rotation);
        return new()
        {
            Time = MeanTime(epoch, ranges),
            State = PoseState.Ok,
            Pose = fit.Placement.ToPose<TSpace>(epoch.Origin),
            Bound = spread.Bound,
            YawBound = spread.YawBound,
            Ranges = epoch.Count,
        };
    }
}
