using AgvEdge.Analysis.Evaluation;
using AgvEdge.Localization;
using AgvEdge.Localization.Calibration;

namespace AgvEdge.Analysis.Baselines;

internal enum Baseline
{
    Dac,
    Sdr,
}

/// <summary>A baseline in the localizer's place: whatever it solves is ok, with bounds.</summary>
internal sealed class BaselineLocalizer(Baseline baseline, Point3[] anchors, Point3[] tags, LocalizerOptions options)
{
    /// <summary>Gaps are counted in this unit, which brings them into the span that a distribution resolves.</summary>
    private const double GapUnit = 1e-12;

    private readonly IBaseline method = baseline == Baseline.Dac
        ? new Dac(anchors, tags, options)
        : new Sdr(anchors, tags, options);
    private readonly EpochLinks epoch = new(anchors, tags, options);
    private readonly RangeCorrector? corrector = options.Bias is { } bias ? new(anchors, tags, bias, options) : null;
    private readonly Distribution gaps = new();

    /// <summary>For the summary: a line on the epochs that SDR solved, if any.</summary>
    public IEnumerable<string> Describe() => gaps.Count == 0
        ? []
        : [FormattableString.Invariant($"duality gap: median {GapUnit * gaps.Median:0.0e0}, worst {GapUnit * gaps.Worst:0.0e0}")];

    public PoseEstimate Locate(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        ranges = corrector is null ? ranges : corrector.Correct(time, ranges, default);
        var links = epoch.Load(ranges);
        if (method.Solve(ranges) is not { } pose
            || Bounds(links, pose with { Position = pose.Position - epoch.Origin }) is not { } bounds)
        {
            return new() { Time = time, Reason = WhyLost(links), Rejected = ranges.Length };
        }

        if (method is Sdr sdr)
        {
            gaps.Add(Math.Abs(sdr.DualityGap) / GapUnit);
        }

        var age = 0.0;
        for (var i = 0; i < links.Length; i++)
        {
            age += time - ranges[epoch.SourceOf(i)].Time;
        }

        return new()
        {
            Time = time - age / links.Length,
            State = PoseState.Ok,
            Pose = pose,
            Bound = bounds.Metres,
            YawBound = bounds.Radians,
            Ranges = links.Length,
            Rejected = ranges.Length - links.Length,
        };
    }

    private PoseReason WhyLost(Link[] links)
    {
        var tagCounts = links.Index().CountBy(link => epoch.TagOf(link.Index)).Select(tag => tag.Value).ToList();
        var enough = method is Dac
            ? tagCounts.Count(count => count > epoch.Dimensions) >= epoch.Dimensions
            : links.Length >= (epoch.Dimensions == 2 ? 3 : 6);
        return links.Length == 0 ? PoseReason.NoRanges
            : tagCounts.Count == 1 ? PoseReason.OneTagOnly
            : !enough ? PoseReason.TooFewRanges
            : method is Sdr { Converged: false } ? PoseReason.NoConvergence
            : PoseReason.DegenerateGeometry;
    }

    /// <summary>
    /// The covariance holds for the least-squares pose, which a baseline's is not. So the bounds are those of the nearest
    /// least-squares pose, widened if that fits worse than σ allows, plus the way from there.
    /// </summary>
    private (double Metres, double Radians)? Bounds(Link[] links, Pose pose)
    {
        var fit = Descend(links, pose);
        var spare = Math.Max(links.Length - (epoch.Dimensions == 2 ? 3 : 6), 1);
        if (fit.Covariance(Math.Max(options.Sigma, Math.Sqrt(fit.Cost / spare)))?.ToRowMajorArray() is not { } covariance)
        {
            return null;
        }

        var spread = options.Mode == PoseMode.Planar
            ? PoseSpread.Of<Planar>(covariance, fit.Pose.Rotation)
            : PoseSpread.Of<Spatial>(covariance, fit.Pose.Rotation);
        return (
            spread.Bound + (pose.Position - fit.Pose.Position).HorizontalLength,
            Math.Min(spread.YawBound + Math.Abs(Angle.Wrap(pose.Yaw - fit.Pose.Yaw)), Math.PI));
    }

    private Linearisation Descend(Link[] links, Pose pose)
    {
        Linearisation fit = new(links, pose, options.Mode);
        var (share, negligible) = (1.0, 1e-3 * options.Sigma * options.Sigma);
        for (var trial = 0; trial < 40 && fit.Step(share) is { } step; trial++)
        {
            Linearisation next = new(links, step, options.Mode);
            if (Math.Abs(next.Cost - fit.Cost) < negligible)
            {
                break;
            }

            (fit, share) = next.Cost < fit.Cost ? (next, Math.Min(2 * share, 1)) : (fit, share / 2);
        }

        return fit;
    }
}
