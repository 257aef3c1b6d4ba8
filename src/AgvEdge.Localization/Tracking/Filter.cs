using AgvEdge.Localization.Integrity;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>A track, its updates, and how wrong it may be if it is in the right valley.</summary>
internal sealed class Filter<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>In seconds. A track cannot step back, so its pose would be wrong for a time earlier than this.</summary>
    private const double Jitter = 0.01;

    private readonly RangeUpdate<TSpace> update = new();
    private readonly LastingBias<TSpace> bias;
    private readonly double[] covariance = new double[TSpace.Unknowns * TSpace.Unknowns];
    private Cover cover;
    private Placement predicted;
    private PoseSpread predictedSpread;

    public Filter(EpochRanges epoch, LocalizerOptions options)
    {
        Track = new(options.Drive);
        Pairs = new(epoch.SiteAnchorCount, epoch.VehicleTagCount);
        bias = new(Pairs, options.LastingBias ?? options.Sigma / 2);
    }

    public Track<TSpace> Track { get; }

    public PairTable Pairs { get; }

    public bool IsRunning { get; private set; }

    /// <summary>When it last took in a range.</summary>
    public double MeasuredAt { get; private set; }

    public ReadOnlySpan<RangeRow> Rows => update.Rows;

    /// <summary>Of the pose, with the lasting bias.</summary>
    public ReadOnlySpan<double> Covariance => covariance;

    public PoseSpread Spread { get; private set; }

    public Cover Cover => cover;

    /// <summary>Whether a time is neither too long after the last range nor before the track's own.</summary>
    public bool CanReach(double time, double longestGap) => time - MeasuredAt <= longestGap + 1 && time > Track.Time - Jitter;

    public void Stop() => IsRunning = false;

    /// <summary>About an origin.</summary>
    public Placement PlacementAt(double time, Point3 origin)
    {
        var placement = Track.Motion.After<TSpace>(Math.Clamp(time - Track.Time, -10, 10), out _);
        return placement with { Position = placement.Position - origin };
    }

    public void Start(double time, EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, in Fix fix, double sigma)
    {
        foreach (ref var pair in Pairs.All)
        {
            (pair.MeanResidual, pair.Residuals, pair.Sensitivity) = (0, 0, default);
        }

        Track.Start(time, fix.Placement with { Position = fix.Placement.Position + epoch.Origin });
        (IsRunning, MeasuredAt) = (true, time);
        Correct(epoch, ranges, sigma, fix.Best.Excluded);
    }

    public void Advance(double time, EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, double sigma)
    {
        Track.Predict(time);
        Correct(epoch, ranges, sigma, default);
        MeasuredAt = update.UsedCount > 0 ? time : MeasuredAt;
    }

    public void Report(NoiseMonitor noise)
    {
        double chiSquare = 0, expected = 0;
        foreach (ref readonly var row in Rows)
        {
            var squared = row.Residual * row.Residual / row.Variance;
            (chiSquare, expected) = row.Used
                ? (chiSquare + squared, expected + 1 - row.Implied / row.Variance)
                : (chiSquare, expected);
        }

        noise.Add(chiSquare, expected);
    }

    /// <summary>Covers a fix in another valley, unless the prediction rules it out.</summary>
    public void Consider(in Fit fix, Point3 origin)
    {
        var placement = fix.Placement with { Position = fix.Placement.Position + origin };
        var apart = (placement.Position - Track.Motion.Placement.Position).HorizontalLength;
        if (apart > Math.Max(Fix.ValleyWidth, 2 * Spread.Bound)
            || placement.Rotation.Forward.Dot(Track.Motion.Placement.Rotation.Forward) < 0.7)
        {
            var (metres, radians) =
                ((placement.Position - predicted.Position).Length, Cover.Between(predicted, placement).Radians);
            var surprise = Math.Max(metres * metres / predictedSpread.Horizontal, radians * radians / predictedSpread.Yaw);
            cover.Add(placement, Spread, fix.ChiSquare + surprise - update.Score);
        }
    }

    private void Correct(EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, double sigma, in RowSet excluded)
    {
        predicted = Track.Motion.Placement;
        Track.CopyPoseCovariance(covariance);
        predictedSpread = PoseSpread.Of<TSpace>(covariance, predicted.Rotation);

        update.Apply(Track, epoch, ranges, sigma, excluded);
        bias.Follow(Track.Transition, Rows, epoch, ranges);

        var placement = Track.Motion.Placement;
        Track.CopyPoseCovariance(covariance);
        bias.AddTo(covariance);
        Spread = PoseSpread.Of<TSpace>(covariance, placement.Rotation);
        cover = new(placement);
        cover.Widen(Spread.Bound, Spread.YawBound);
        TrackCover<TSpace>.Widen(ref cover, Rows, Spread);

        // Only ranges that no vehicle could give get here, and the next fix starts afresh.
        IsRunning = placement.Position.IsFinite && Track.Motion.Velocity.Length < 1e3 && Track.Motion.Spin.Length < 1e2
            && Spread is { Horizontal: > 0 and < 1e12, Yaw: > 0 and < 1e12 };
    }
}
