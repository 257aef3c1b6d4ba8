using AgvEdge.Analysis.Recordings;

namespace AgvEdge.Analysis.Simulation;

/// <summary>The <see cref="Warehouse"/>'s floor with nothing in the way, for tags that know only four or eight anchors.</summary>
internal static class OpenHall
{
    /// <summary>0 to 3 in the corners, 4 to 7 halfway along the walls.</summary>
    public static IReadOnlyList<NamedPoint> Anchors { get; } =
    [
        new("0", new(-2, -2, 6)), new("1", new(49, -2, 6)), new("2", new(49, 42, 6)), new("3", new(-2, 42, 6)),
        new("4", new(23.5, -2, 5)), new("5", new(49, 20, 5)), new("6", new(23.5, 42, 5)), new("7", new(-2, 20, 5)),
    ];
}
