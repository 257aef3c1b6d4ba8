using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Straight-line distances between anchors, one for each pair.</summary>
internal sealed class AnchorDistances(IReadOnlyList<(int From, int To, double Metres)> distances) : IMeasurements
{
    private const int MaxRows = 5_000_000;

    private static readonly CsvColumn From =
        new("from", Quantity.Text) { Aliases = ["a", "anchor1", "anchora", "id1", "anchor"] };
    private static readonly CsvColumn To = new("to", Quantity.Text) { Aliases = ["b", "anchor2", "anchorb", "id2", "other"] };
    private static readonly CsvColumn Distance = new("distance", Quantity.Length) { Aliases = ["range"] };

    /// <summary>The repeats of a pair share its path and its bias, so they count once, by their median.</summary>
    public static AnchorDistances Read(string path, IReadOnlyList<NamedPoint> anchors, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [From, To, Distance], mistakes);
        var (first, second) = (new RangeList.IdColumn(From, anchors, "anchor"), new RangeList.IdColumn(To, anchors, "anchor"));
        List<(int From, int To, double Metres)> rows = [];
        while (table?.Read() == true)
        {
            var (a, b, metres) = (first.Read(table), second.Read(table), table.Number(Distance));
            if (rows.Count == MaxRows)
            {
                throw new InputException($"{path}: more than {MaxRows} distances. A few for each pair are enough.");
            }

            if (a == b && a >= 0)
            {
                table.Mistake("a distance from an anchor to itself. Correct one id, or delete the row.");
            }
            else if (metres is <= 0 or > RangeList.MaxMetres)
            {
                table.Mistake($"the distance must be over 0 and at most {RangeList.MaxMetres} m. "
                    + "Give metres, or name the unit in the header, like 'distance [mm]'.");
            }
            else if (metres is not null)
            {
                rows.Add((Math.Min(a, b), Math.Max(a, b), metres.Value));
            }
        }

        return new([.. rows
            .GroupBy(row => (row.From, row.To), row => row.Metres)
            .Select(pair => (pair.Key.From, pair.Key.To, pair.Median()))]);
    }

    public bool Reaches(int anchor) => distances.Any(pair => pair.From == anchor || pair.To == anchor);

    public string Cure(string anchorName) => $"Measure from {anchorName} to more anchors, at least three that are not in a line";

    public void Relocate(Site site, Loss loss)
    {
    }

    public SiteNormals Linearise(Site site, Loss loss)
    {
        var normals = new SiteNormals(site, tags: 0);
        foreach (var (a, b, metres) in distances)
        {
            if (site.Places[a] is { } place && site.Places[b] is not null)
            {
                var residual = About(site, b, a, metres).Residual(place, out var slope);
                var (weight, x, y) = (loss.Weight(residual), slope.Real, slope.Imaginary);
                (int, double)[] row = [(2 * a, x), (2 * a + 1, y), (2 * b, -x), (2 * b + 1, -y), (site.OffsetColumn, 1)];
                foreach (var (column, value) in row)
                {
                    normals.Gradient[column] += weight * value * residual;
                    foreach (var (other, otherValue) in row)
                    {
                        normals.Information[column, other] += weight * value * otherValue;
                    }
                }
            }
        }

        return normals;
    }

    public Circle[] Circles(Site site, int anchor) =>
    [
        .. from pair in distances
           where pair.From == anchor || pair.To == anchor
           let other = pair.From + pair.To - anchor
           where site.Places[other] is not null
           select About(site, other, anchor, pair.Metres),
    ];

    private static Circle About(Site site, int centre, int anchor, double metres) =>
        new(site.Places[centre]!.Value, site.Anchors[anchor].Z - site.Anchors[centre].Z, metres - site.Offset);
}
