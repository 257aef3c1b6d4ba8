using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Simulation;

/// <summary>
/// The unmanned warehouse of the ERBL-EDMC paper. Anchors, tags and load are the paper's; the shelves' places are a
/// reconstruction.
/// </summary>
internal static class Warehouse
{
    /// <summary>The height of the vehicle frame's origin, on which the load stands.</summary>
    public const double Height = 0.3;

    private const double AnchorHeight = 6;
    private const double ShelfHeight = 5;

    private static readonly Box[] ShelfBoxes =
        [Shelf(5, 15, 6), Shelf(21, 41, 6), Shelf(5, 15, 17), Shelf(21, 41, 17), Shelf(5, 15, 28), Shelf(21, 41, 28)];

    /// <summary>A1 to A17.</summary>
    public static IReadOnlyList<NamedPoint> Anchors { get; } = Name(
        "A",
        AnchorHeight,
        (0.5, 5), (4.8, 23.2), (0.5, 35), (47, 5), (41.2, 23.2), (47, 35), (10, 0.5), (31, 0.5), (20.8, 5.8),
        (20.8, 34.2), (10, 27.8), (31, 27.8), (10, 12.2), (31, 12.2), (15.2, 16.8), (4.8, 16.8), (41.2, 16.8));

    /// <summary>The paper's <see cref="Tags"/>, then places round the deck for as many more as a vehicle may have.</summary>
    public static IReadOnlyList<NamedPoint> Mounts { get; } =
        Name("T", -0.15, (2, 1), (2, -1), (-2, 0), (-2, 1), (-2, -1), (2, 0), (0, 1), (0, -1));

    /// <summary>Front left, front right and rear.</summary>
    public static IReadOnlyList<NamedPoint> Tags { get; } = [.. Mounts.Take(3)];

    public static IReadOnlyList<Box> Shelves => ShelfBoxes;

    /// <summary>In the vehicle frame.</summary>
    public static Box Load { get; } = new(new(-1.8, -0.8, 0), new(1.8, 0.8, 2.8));

    /// <summary>Whether neither a shelf nor the load stands between a tag and an anchor, both given by index.</summary>
    public static bool HasLineOfSight(in Pose pose, int tag, int anchor)
    {
        var (tagInVehicle, anchorInSite) = (Mounts[tag].Position, Anchors[anchor].Position);
        var tagInSite = pose.ToSite(tagInVehicle);
        foreach (var shelf in ShelfBoxes)
        {
            if (shelf.Blocks(tagInSite, anchorInSite))
            {
                return false;
            }
        }

        return !Load.Blocks(tagInVehicle, pose.Rotation.ApplyInverse(anchorInSite - pose.Position));
    }

    private static Box Shelf(double west, double east, double south) =>
        new(new(west, south, 0), new(east, south + 6, ShelfHeight));

    private static NamedPoint[] Name(string prefix, double z, params (double X, double Y)[] places) =>
        [.. places.Select((place, index) => new NamedPoint($"{prefix}{index + 1}", new(place.X, place.Y, z)))];
}
