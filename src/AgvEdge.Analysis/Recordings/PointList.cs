using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Reads an anchors.csv or tags.csv.</summary>
internal static class PointList
{
    public static readonly CsvColumn Id = new("id", Quantity.Text)
    {
        Aliases = ["anchor", "anchorid", "tag", "tagid", "name", "point", "pointid"],
    };

    public static readonly CsvColumn X = new("x", Quantity.Length);
    public static readonly CsvColumn Y = new("y", Quantity.Length);
    public static readonly CsvColumn Z = new("z", Quantity.Length) { Aliases = ["height"] };

    /// <summary>
    /// Reads the list and makes the checks of <see cref="Layout"/>. A point whose coordinates are wrong is still listed, so
    /// that its id is known; use the positions only if no mistake was added.
    /// </summary>
    public static IReadOnlyList<NamedPoint> Read(string path, PointKind kind, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [Id, X, Y, Z], mistakes);
        if (table is null)
        {
            return [];
        }

        List<NamedPoint> points = [];
        List<int> lines = [];
        while (points.Count <= Localizer.MaxAnchors && table.Read())
        {
            var id = table.Id(Id).ToString();
            Point3 position = new(table.Number(X) ?? double.NaN, table.Number(Y) ?? double.NaN, table.Number(Z) ?? double.NaN);
            if (id.Length > 0)
            {
                points.Add(new(id, position));
                lines.Add(table.Line);
            }
        }

        Layout.Check(points, kind, path, mistakes, index => $"line {lines[index]}");
        return points;
    }
}
