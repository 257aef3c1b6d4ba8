using System.Text.Json;
using System.Text.Json.Nodes;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Localization.Calibration;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>A calibration as it is stored: by id, so that it outlives a change in the order of the lists.</summary>
/// <param name="Sigma">The standard deviation of a corrected range.</param>
/// <param name="LastingBias">That of the part of it which averaging does not remove.</param>
internal sealed record CalibrationFile(
    double Sigma,
    double LastingBias,
    double Offset,
    RangeCurve? Curve,
    IReadOnlyDictionary<string, AntennaBias> Tags,
    IReadOnlyDictionary<string, AntennaBias> Anchors)
{
    public const string Format = "agv-edge calibration";
    public const int Version = 1;

    private const int MostIdsNamed = 12;

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n" };

    public string ToJson()
    {
        var json = new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["sigma"] = Rounded(Sigma),
            ["lastingBias"] = Rounded(LastingBias),
            ["offset"] = Rounded(Offset),
            ["curve"] = Curve is null ? null : new JsonObject
            {
                ["nearest"] = Rounded(Curve.Nearest),
                ["farthest"] = Rounded(Curve.Farthest),
                ["values"] = List(Curve.Values),
            },
            ["tags"] = Antennas(Tags),
            ["anchors"] = Antennas(Anchors),
        };
        return json.ToJsonString(Readable) + "\n";
    }

    /// <summary>Options that correct the ranges between these anchors and tags, and expect what is left.</summary>
    /// <param name="keepSigma">Whether the user has given a σ, which then stands.</param>
    public LocalizerOptions Apply(
        LocalizerOptions options, IReadOnlyList<NamedPoint> anchors, IReadOnlyList<NamedPoint> tags, bool keepSigma,
        ICollection<string> warnings)
    {
        var bias = new RangeBias(Offset, Curve, Match(Tags, tags, "tag", warnings), Match(Anchors, anchors, "anchor", warnings));

        // Ranges that stay uncorrected are no better than before, and there is one σ for all.
        var whole = !bias.Tags.Contains(null) && !bias.Anchors.Contains(null);
        var sigma = keepSigma ? options.Sigma : whole ? Sigma : Math.Max(Sigma, options.Sigma);
        var lasting = options.LastingBias ?? (whole ? LastingBias : Math.Max(LastingBias, sigma / 2));
        return options with { Bias = bias, Sigma = sigma, LastingBias = lasting };
    }

    private static AntennaBias?[] Match(
        IReadOnlyDictionary<string, AntennaBias> stored, IReadOnlyList<NamedPoint> points, string kind,
        ICollection<string> warnings)
    {
        var entries = stored.ToList();
        var index = new IdIndex(entries.Select(entry => entry.Key));
        AntennaBias?[] matched =
            [.. points.Select(point => index.Find(point.Id, out _) is { } place ? entries[place].Value : null)];
        var lacking = points.Where((_, i) => matched[i] is null).Select(point => UserText.Quote(point.Id)).ToList();
        if (lacking.Count > 0)
        {
            var more = lacking.Count > MostIdsNamed ? $" and {lacking.Count - MostIdsNamed} more" : "";
            warnings.Add(
                $"the calibration lacks {kind} {string.Join(", ", lacking.Take(MostIdsNamed))}{more}, whose ranges get no correction. "
                + "Calibrate again on a drive that hears them.");
        }

        return matched;
    }

    private static double Rounded(double value) => Math.Round(value, 6) + 0.0;

    private static JsonArray List(double[] values) => new([.. values.Select(value => (JsonNode)Rounded(value))]);

    private static JsonObject Antennas(IReadOnlyDictionary<string, AntennaBias> antennas) => new(antennas.Select(entry =>
    {
        var json = new JsonObject { ["offset"] = Rounded(entry.Value.Offset) };
        (string Name, double[] Values)[] lists = [("harmonics", entry.Value.Harmonics), ("seen", entry.Value.Seen)];
        foreach (var (name, values) in lists.Where(list => list.Values.Length > 0))
        {
            json[name] = List(values);
        }

        return KeyValuePair.Create(entry.Key, (JsonNode?)json);
    }));
}
