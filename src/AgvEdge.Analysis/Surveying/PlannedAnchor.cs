using System.Numerics;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Surveying;

/// <summary>What the user knows of an anchor: its height, and a surveyed place, a rough one or none, as x + iy.</summary>
internal sealed record PlannedAnchor(string Id, Complex? Place, double Z, bool Known)
{
    // The normal equations are dense.
    private const int MaxAnchors = 256;

    private static readonly CsvColumn X = PointList.X with { Required = false };
    private static readonly CsvColumn Y = PointList.Y with { Required = false };
    private static readonly CsvColumn Mark = new("known", Quantity.Text, Required: false) { Aliases = ["surveyed", "fixed"] };

    public string Name => UserText.Quote(Id);

    public NamedPoint Point => new(Id, new Point3(Place?.Real ?? double.NaN, Place?.Imaginary ?? double.NaN, Z));

    /// <summary>
    /// Reads an anchors.csv whose x and y may be empty. Any ids in <paramref name="known"/> replace its column of that name.
    /// </summary>
    public static PlannedAnchor[] Read(string path, IReadOnlyList<string> known, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [PointList.Id, X, Y, PointList.Z, Mark], mistakes);
        if (table is null)
        {
            return [];
        }

        List<PlannedAnchor> anchors = [];
        List<int> lines = [];
        while (table.Read())
        {
            if (anchors.Count == MaxAnchors)
            {
                throw new InputException(
                    $"{path}: more than {MaxAnchors} anchors. Survey the site in parts that share some anchors.");
            }

            var id = table.Id(PointList.Id).ToString();
            var anchor = new PlannedAnchor(
                id, ReadPlace(table), table.Number(PointList.Z) ?? double.NaN, known.Count == 0 && IsMarked(table));
            if (id.Length > 0)
            {
                anchors.Add(anchor);
                lines.Add(table.Line);
            }
        }

        Layout.Check(
            [.. anchors.Select(anchor => anchor.Point)], PointKind.Anchor, path, mistakes, index => $"line {lines[index]}");
        var ids = new IdIndex(anchors.Select(anchor => anchor.Id));
        foreach (var id in known)
        {
            if (ids.Find(id, out var doubt) is { } index)
            {
                anchors[index] = anchors[index] with { Known = true };
            }
            else
            {
                mistakes.Add(
                    $"--known names {UserText.Quote(id)}, which {path} does not list. {doubt ?? "Correct it, or add its row."}");
            }
        }

        mistakes.AddRange(
            from entry in anchors.Index()
            where entry.Item is { Known: true, Place: null }
            select $"{path}, line {lines[entry.Index]}: anchor {entry.Item.Name} is called known but has no x and y. Fill them in.");
        return [.. anchors];
    }

    private static Complex? ReadPlace(CsvTable table)
    {
        if (table.Text(X).IsEmpty != table.Text(Y).IsEmpty)
        {
            table.Mistake("only one of x and y is given. Give both, or neither.");
        }

        return (table.Number(X), table.Number(Y)) is ({ } x, { } y) ? new Complex(x, y) : null;
    }

    private static bool IsMarked(CsvTable table)
    {
        var mark = table.Text(Mark).ToString().ToLowerInvariant();
        var known = mark is "yes" or "y" or "true" or "1" or "x";
        if (!known && mark is not ("" or "no" or "n" or "false" or "0"))
        {
            table.Mistake($"known is {UserText.Quote(table.Text(Mark))}. Write yes or no.");
        }

        return known;
    }
}
