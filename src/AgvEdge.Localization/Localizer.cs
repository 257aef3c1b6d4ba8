namespace AgvEdge.Localization;

/// <summary>Ranges in, pose out. Allocates only when constructed. Not thread-safe.</summary>
public sealed class Localizer
{
    /// <summary>The most tags on a vehicle.</summary>
    public const int MaxTags = 8;

    /// <summary>The most anchors on a site.</summary>
    public const int MaxAnchors = 4096;

    /// <summary>The most anchors used in one epoch; past that the nearest are kept.</summary>
    public const int MaxAnchorsHeard = 32;

    /// <summary>The most ranges looked at in one epoch; further ones count as rejected.</summary>
    public const int MaxRanges = 4096;

    private readonly double[] covariance = [];
    private readonly RangeOutcome[] outcomes = new RangeOutcome[MaxRanges];
    private int count;

    /// <summary>Sets up for one site and vehicle.</summary>
    public Localizer(ReadOnlySpan<Point3> anchors, ReadOnlySpan<Point3> tags, LocalizerOptions? options = null)
    {
    }

    /// <summary>The last pose's covariance, row-major: 9 numbers in planar mode, 36 in spatial mode, none when lost.</summary>
    public ReadOnlySpan<double> Covariance => covariance;

    /// <summary>What became of each range of the last epoch, in the order given.</summary>
    public ReadOnlySpan<RangeOutcome> Outcomes => outcomes.AsSpan(0, count);

    /// <summary>Locates the vehicle. <paramref name="time"/> is that of the epoch's last range, or now if it has none.</summary>
    public PoseEstimate Locate(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        count = Math.Min(ranges.Length, MaxRanges);
        return new() { Time = time, Reason = PoseReason.NoRanges, Rejected = ranges.Length };
    }
}
