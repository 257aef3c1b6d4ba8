using System.Text.Json;
using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;
using AgvEdge.Localization.Calibration;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>Reads a <see cref="CalibrationFile"/>. It is strict, because a number gone wrong here moves every pose.</summary>
internal sealed class CalibrationReader(string source)
{
    /// <summary>In metres. An antenna delay left wholly unset makes a DW1000's ranges about 154 m too long.</summary>
    private const double LargestOffset = 1000;

    private const double LargestTerm = 10;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
        MaxDepth = 8,
    };

    /// <exception cref="InputException">The text is no calibration that this version can read.</exception>
    public CalibrationFile Parse(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return Read(document.RootElement);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var line = failure is JsonException { LineNumber: { } number } ? $":{number + 1}" : "";
            throw new InputException(
                $"{source}{line}: not valid JSON, or a key is repeated. Name a file that `agv-edge calibrate` wrote.");
        }
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member)
            && member.ValueKind != JsonValueKind.Null ? member : null;

    private CalibrationFile Read(JsonElement root)
    {
        if (Member(root, "format")?.ToString() != CalibrationFile.Format)
        {
            throw new InputException($"{source}: not a calibration. Name a file that `agv-edge calibrate` wrote.");
        }

        if (Number(Member(root, "version"), "version", 1, int.MaxValue) is not CalibrationFile.Version and var version)
        {
            throw new InputException(FormattableString.Invariant(
                $"{source}: a calibration of format version {version}, but this agv-edge reads version {CalibrationFile.Version}. Use a newer agv-edge."));
        }

        RefuseStrangers(root, "", "format", "version", "sigma", "lastingBias", "offset", "curve", "tags", "anchors");
        return new(
            Number(Member(root, "sigma"), "sigma", 0.001, 10),
            Number(Member(root, "lastingBias"), "lastingBias", 0, 10),
            Number(Member(root, "offset"), "offset", -LargestOffset, LargestOffset),
            Member(root, "curve") is { } curve ? Curve(curve) : null,
            Antennas(root, "tags"),
            Antennas(root, "anchors"));
    }

    private RangeCurve Curve(JsonElement curve)
    {
        RefuseStrangers(curve, "curve.", "nearest", "farthest", "values");
        var nearest = Number(Member(curve, "nearest"), "curve.nearest", -1e5, 1e5);
        var values = Numbers(Member(curve, "values"), "curve.values", -LargestTerm, LargestTerm);
        return values.Length is < 2 or > RangeCurve.MaxValues
            ? throw Wrong("curve.values", $"a list of 2 to {RangeCurve.MaxValues} numbers")
            : new(nearest, Number(Member(curve, "farthest"), "curve.farthest", nearest + 1e-3, 1e6), values);
    }

    private Dictionary<string, AntennaBias> Antennas(JsonElement root, string name)
    {
        if (Member(root, name) is not { ValueKind: JsonValueKind.Object } entries
            || entries.GetPropertyCount() > Localizer.MaxAnchors)
        {
            throw Wrong(name, $"up to {Localizer.MaxAnchors} ids in braces");
        }

        var antennas = new Dictionary<string, AntennaBias>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in entries.EnumerateObject())
        {
            var path = $"{name}.{UserText.Quote(entry.Name)}";
            if (!antennas.TryAdd(entry.Name, Antenna(entry.Value, path)))
            {
                throw Wrong(path, "there only once");
            }
        }

        return antennas;
    }

    private AntennaBias Antenna(JsonElement entry, string path)
    {
        RefuseStrangers(entry, $"{path}.", "offset", "harmonics", "seen");
        var harmonics = Numbers(Member(entry, "harmonics"), $"{path}.harmonics", -LargestTerm, LargestTerm);
        var seen = Numbers(Member(entry, "seen"), $"{path}.seen", 0, 1);
        return harmonics.Length % 2 == 1
            || harmonics.Length > 2 * AntennaBias.MaxOrder ? throw Wrong(
                $"{path}.harmonics", $"up to {AntennaBias.MaxOrder} pairs of numbers")
            : seen.Length is not (0 or AntennaBias.Sectors) ? throw Wrong($"{path}.seen", $"a list of {AntennaBias.Sectors} numbers")
            : new(Number(Member(entry, "offset"), $"{path}.offset", -LargestOffset, LargestOffset), harmonics, seen);
    }

    private double[] Numbers(JsonElement? list, string path, double least, double most) => list switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } array => [.. array.EnumerateArray().Select(item => Number(item, path, least, most))],
        _ => throw Wrong(path, "a list of numbers"),
    };

    private double Number(JsonElement? element, string path, double least, double most) =>
        element is { ValueKind: JsonValueKind.Number } number && number.TryGetDouble(out var value) && value >= least
            && value <= most
            ? value
            : throw Wrong(path, FormattableString.Invariant($"a number from {least} to {most}"));

    private void RefuseStrangers(JsonElement section, string path, params string[] names)
    {
        if (section.ValueKind == JsonValueKind.Object
            && section.EnumerateObject().Select(member => member.Name).Except(names).FirstOrDefault() is { } stranger)
        {
            throw Wrong(path + UserText.Quote(stranger), $"one of {string.Join(", ", names)}");
        }
    }

    private InputException Wrong(string path, string expectation) =>
        new($"{source}: {path} must be {expectation}. Correct it, or run `agv-edge calibrate` again.");
}
