using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>An anchor in the site frame, or a tag in the vehicle frame.</summary>
internal sealed record NamedPoint(string Id, Point3 Position);

internal enum PointKind
{
    Anchor,
    Tag,
}

internal static class NamedPoints
{
    public static Point3[] Positions(this IEnumerable<NamedPoint> points) => [.. points.Select(point => point.Position)];
}
