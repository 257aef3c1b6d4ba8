using AgvEdge.Localization.Calibration;
using AgvEdge.Localization.Method;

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

    /// <summary>Coordinates beyond this many metres are a mistake: the Earth is smaller.</summary>
    private const double LargestCoordinate = 1e9;

    private readonly Estimator estimator;
    private readonly RangeCorrector? corrector;
    private readonly double[] covariance;
    private readonly RangeOutcome[] outcomes = new RangeOutcome[MaxRanges];
    private int outcomeCount;
    private PoseEstimate last;

    /// <summary>Sets up for one site and one vehicle.</summary>
    /// <param name="anchors">The anchors in the site frame.</param>
    /// <param name="tags">The tags in the vehicle frame.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">A list is empty or too long, or a number is out of range.</exception>
    public Localizer(ReadOnlySpan<Point3> anchors, ReadOnlySpan<Point3> tags, LocalizerOptions? options = null)
    {
        options ??= new();
        options.Validate();
        var planar = options.Mode == PoseMode.Planar;
        Point3[] onSite = Checked(anchors, MaxAnchors, nameof(anchors)), onVehicle = Checked(tags, MaxTags, nameof(tags));
        var epoch = new EpochRanges(onSite, onVehicle, planar ? options.Height : null);
        corrector = options.Bias is { } bias ? new(onSite, onVehicle, bias, options) : null;
        estimator = planar ? CreateEstimator<Planar>(epoch, options) : CreateEstimator<Spatial>(epoch, options);
        covariance = new double[planar ? 9 : 36];
    }

    /// <summary>
    /// The last pose's covariance, row-major: 9 numbers (x, y, yaw) in planar mode, 36 (x, y, z and the turns about the
    /// site's axes) in spatial mode, none when lost.
    /// </summary>
    public ReadOnlySpan<double> Covariance => last.State != PoseState.Lost ? covariance : default;

    /// <summary>
    /// The standard deviation of a range in use: that of the options, or more while the ranges are plainly noisier.
    /// </summary>
    public double Sigma => estimator.Sigma;

    /// <summary>What became of each range of the last epoch, in the order given.</summary>
    public ReadOnlySpan<RangeOutcome> Outcomes => outcomes.AsSpan(0, outcomeCount);

    /// <summary>Locates the vehicle. A range that cannot be one, or that names no known tag or anchor, is rejected.</summary>
    /// <param name="time">That of the epoch's newest range, or the present if it has none.</param>
    /// <param name="ranges">The epoch's ranges, at most one for each pair of a tag and an anchor.</param>
    public PoseEstimate Locate(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        outcomeCount = Math.Min(ranges.Length, MaxRanges);
        var fates = outcomes.AsSpan(0, outcomeCount);
        fates.Clear();
        var taken = corrector is null ? ranges[..outcomeCount] : corrector.Correct(time, ranges, last);
        var estimate = estimator.Locate(time, taken, covariance, fates);
        return last = estimate with { Rejected = ranges.Length - estimate.Ranges };
    }

    private static Estimator CreateEstimator<TSpace>(EpochRanges epoch, LocalizerOptions options)
        where TSpace : struct, ISpace => options.Processing switch
        {
            Processing.Plain => new PlainEstimator<TSpace>(epoch, options),
            Processing.Snapshot => new SnapshotEstimator<TSpace>(epoch, options),
            _ => new TrackedEstimator<TSpace>(epoch, options),
        };

    private static Point3[] Checked(ReadOnlySpan<Point3> points, int most, string name)
    {
        if (points.IsEmpty || points.Length > most)
        {
            throw new ArgumentException($"Give from 1 to {most} {name}.", name);
        }

        foreach (var point in points)
        {
            if (!(point.Length <= 2 * LargestCoordinate))
            {
                throw new ArgumentException($"{point} is not a place in metres.", name);
            }
        }

        return points.ToArray();
    }
}
