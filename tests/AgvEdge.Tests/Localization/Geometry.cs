using AgvEdge.Analysis.Reproduction;
using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Localization;

/// <summary>A site, a vehicle standing on it, and which tag hears which anchor.</summary>
internal sealed record Geometry(PoseMode Mode, Point3[] Anchors, Point3[] Tags, Pose Truth)
{
    /// <summary>Every pair unless set.</summary>
    public (int Tag, int Anchor)[] Links { get; init; } =
        [.. from tag in Enumerable.Range(0, Tags.Length) from anchor in Enumerable.Range(0, Anchors.Length) select (tag, anchor)];

    public int Dimensions => Mode == PoseMode.Planar ? 2 : 3;

    public int Unknowns => Mode == PoseMode.Planar ? 3 : 6;

    /// <summary>The scenes of the paper's "Scene without Missing TOFs".</summary>
    public static Geometry Paper(PoseMode mode)
    {
        var scene = mode == PoseMode.Planar ? PaperScene.Planar : PaperScene.Spatial;
        return new(mode, [.. scene.Anchors], [.. scene.Tags], scene.Truth);
    }

    /// <summary>With Gaussian noise. A tag close to an anchor still reports a positive range.</summary>
    public RangeMeasurement[] Measure(Random random, double sigma) =>
        [.. Exact().Select(range => range with { Metres = Math.Abs(range.Metres + Normal.Sample(random, 0, sigma)) })];

    public RangeMeasurement[] Exact()
    {
        var onSite = Motion.Of(Truth).Place(Tags);
        return [.. Links.Select(link =>
            new RangeMeasurement(0, link.Tag, link.Anchor, (onSite[link.Tag] - Anchors[link.Anchor]).Length))];
    }

    public Geometry Hearing(Func<int, int, bool> tagHearsAnchor) =>
        this with { Links = [.. Links.Where(link => tagHearsAnchor(link.Tag, link.Anchor))] };

    public Geometry Shifted(Point3 by) => this with
    {
        Anchors = [.. Anchors.Select(anchor => anchor + by)],
        Truth = Truth with { Position = Truth.Position + by },
    };

    public Localizer CreateLocalizer(double sigma = 0.1, Processing processing = Processing.Plain) =>
        new(Anchors, Tags, new() { Mode = Mode, Height = Truth.Position.Z, Sigma = sigma, Processing = processing });

    /// <summary>The ranges as the three steps take them.</summary>
    public EpochRanges Load(RangeMeasurement[] ranges, double sigma)
    {
        var epoch = new EpochRanges(Anchors, Tags, Mode == PoseMode.Planar ? Truth.Position.Z : null);
        epoch.Load(ranges, sigma);
        return epoch;
    }
}
