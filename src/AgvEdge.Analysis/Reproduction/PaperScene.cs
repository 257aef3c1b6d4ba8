using AgvEdge.Localization;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>One of the two geometries of the paper's "Scene without Missing TOFs": every tag hears every anchor.</summary>
internal sealed record PaperScene(string Name, PoseMode Mode, Point3[] Anchors, Point3[] Tags, Pose Truth)
{
    public static PaperScene Planar { get; } = new(
        "2D",
        PoseMode.Planar,
        [new(40, 50, 0), new(30, 20, 0), new(0, 10, 0), new(-50, -50, 0), new(-20, -30, 0)],
        [new(0, 0, 0), new(5, 0, 0), new(5, 5, 0), new(0, 5, 0)],
        new(new(2, 10, 0), 0, 0, 1.047));

    /// <summary>Tags 3 and 4 coincide, as printed.</summary>
    public static PaperScene Spatial { get; } = new(
        "3D",
        PoseMode.Spatial,
        [new(-50, -65, -70), new(50, -35, -25), new(-50, 5, -5), new(15, -45, -15), new(-15, 30, 30), new(50, 45, 55)],
        [new(1.5, 0, 0), new(4.5, 0, 0), new(4.5, 4.5, 0), new(4.5, 4.5, 0), new(3, 3, 3)],
        new(new(5, 5, 2), 0.349, -0.436, 0.175));

    public static IReadOnlyList<PaperScene> Both { get; } = [Planar, Spatial];

    public IEnumerable<(int Tag, int Anchor)> Pairs =>
        from tag in Enumerable.Range(0, Tags.Length) from anchor in Enumerable.Range(0, Anchors.Length) select (tag, anchor);

    /// <summary>
    /// Independent runs. A seed draws the same noise at every σ, only scaled, so that a curve against σ shows the method
    /// and not the luck of each point.
    /// </summary>
    public Trial Simulate(double sigma, int runs, int seed)
    {
        Random random = new(seed);

        // A tag is 2 m from an anchor in the 2D scene, where a metre of noise can pass zero.
        RangeMeasurement Measure((int Tag, int Anchor) pair) => new(0, pair.Tag, pair.Anchor, Math.Abs(
            (Truth.ToSite(Tags[pair.Tag]) - Anchors[pair.Anchor]).Length + Normal.Sample(random, 0, sigma)));

        return new(
            Name,
            Anchors,
            Tags,
            new() { Mode = Mode, Height = Truth.Position.Z, Sigma = sigma },
            [.. Enumerable.Range(0, runs).Select(_ => new TrialEpoch(0, Truth, [.. Pairs.Select(Measure)]))]);
    }
}
