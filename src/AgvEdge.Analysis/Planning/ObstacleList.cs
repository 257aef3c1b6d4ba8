using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Planning;

/// <summary>Reads a list of boxes in the site frame.</summary>
internal static class ObstacleList
{
    public const int MaxObstacles = 10_000;

    // Nothing that shades an anchor ends this far from every anchor.
    private const double MaxDistance = 900;

    // A box with no zmin stands on the floor, at whatever z that is.
    private const double BelowAnyFloor = -1e5;

    private static readonly CsvColumn XMin = Length("xmin", "minx", "x1");
    private static readonly CsvColumn XMax = Length("xmax", "maxx", "x2");
    private static readonly CsvColumn YMin = Length("ymin", "miny", "y1");
    private static readonly CsvColumn YMax = Length("ymax", "maxy", "y2");
    private static readonly CsvColumn ZMin = Length("zmin", "minz", "z1", "bottom") with { Required = false };
    private static readonly CsvColumn ZMax = Length("zmax", "maxz", "z2", "top");

    public static IReadOnlyList<Box> Read(string path, IReadOnlyList<NamedPoint> anchors, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [XMin, XMax, YMin, YMax, ZMin, ZMax], mistakes);
        List<Box> boxes = [];
        while (table?.Read() == true)
        {
            var row = (table.Number(XMin), table.Number(XMax), table.Number(YMin), table.Number(YMax), table.Number(ZMax));
            var bottom = table.Number(ZMin) ?? BelowAnyFloor;
            if (row is not ({ } west, { } east, { } south, { } north, { } top))
            {
                continue;
            }

            if (boxes.Count == MaxObstacles)
            {
                table.Mistake($"more than {MaxObstacles} obstacles. Join neighbours into larger boxes.");
                break;
            }

            if (west == east || south == north || top <= bottom)
            {
                table.Mistake("the box is empty. Give it a width in x and in y, even a wall, and a zmax above its zmin.");
            }
            else if (IsFar(new(west, south, top), anchors) || IsFar(new(east, north, top), anchors))
            {
                table.Mistake(
                    $"a corner is over {MaxDistance} m from every anchor: the coordinates look like millimetres, or like "
                    + "another frame's. Use the anchors' frame, and name the unit in the header, like 'xmin [mm]'.");
            }

            boxes.Add(new(
                new(Math.Min(west, east), Math.Min(south, north), bottom),
                new(Math.Max(west, east), Math.Max(south, north), top)));
        }

        return boxes;
    }

    private static bool IsFar(Point3 corner, IReadOnlyList<NamedPoint> anchors) =>
        anchors.Count > 0 && anchors.All(anchor => (anchor.Position - corner).Length > MaxDistance);

    private static CsvColumn Length(string name, params string[] aliases) => new(name, Quantity.Length) { Aliases = aliases };
}
