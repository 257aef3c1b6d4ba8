using AgvEdge.Localization;

namespace AgvEdge.Tests.Localization;

/// <summary>Seeded halls of 40 m by 40 m, with a vehicle a few metres long somewhere in the middle.</summary>
internal static class RandomGeometry
{
    /// <param name="missing">The chance that a tag does not hear an anchor.</param>
    public static Geometry NextGeometry(
        this Random random, PoseMode mode, double missing = 0, int? anchors = null, int? tags = null)
    {
        var planar = mode == PoseMode.Planar;
        var anchorCount = anchors ?? random.Next(planar ? 5 : 6, 11);
        var tagCount = tags ?? random.Next(3, 6);
        var tilt = planar ? 0 : 0.5;
        var geometry = new Geometry(
            mode,
            Many(anchorCount, _ => random.NextPoint(20) with { Z = planar ? random.Between(2, 6) : random.Between(-10, 15) }),
            Many(tagCount, i => random.OnRim((i + random.Between(-0.25, 0.25)) / tagCount)),
            new(
                random.NextPoint(10) with { Z = random.Between(0, 1) },
                random.Between(-tilt, tilt),
                random.Between(-tilt, tilt),
                random.Between(-Math.PI, Math.PI)));
        return geometry.Hearing((_, _) => random.NextDouble() >= missing);
    }

    public static double Between(this Random random, double least, double most) => least + (most - least) * random.NextDouble();

    /// <summary>In the cube that reaches this far from the origin.</summary>
    public static Point3 NextPoint(this Random random, double reach) =>
        new(random.Between(-reach, reach), random.Between(-reach, reach), random.Between(-reach, reach));

    public static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    private static Point3 OnRim(this Random random, double turns)
    {
        var radius = random.Between(1, 2.5);
        return new(radius * Math.Cos(Math.Tau * turns), radius * Math.Sin(Math.Tau * turns), random.Between(-0.5, 1));
    }
}
