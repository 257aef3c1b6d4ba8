using System.Text;
using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace AgvEdge.Analysis.Csv;

/// <summary>The header line of a file: where it stands, what separates its cells, and what they are called.</summary>
internal sealed partial record CsvHeader(int Line, char Delimiter, IReadOnlyList<string> Headings)
{
    public const int MaxLineLength = 1 << 16;
    private const int MaxLinesAbove = 100;

    /// <summary>The first line that names every required column. Whatever stands above it is a title.</summary>
    public static CsvHeader Find(string path, IReadOnlyList<CsvColumn> columns)
    {
        var required = columns.Where(column => column.Required).ToList();
        var (best, bestMissing) = (0, required);
        using var reader = UserText.Open(path);
        for (var line = 1; line <= MaxLinesAbove + 1 && ReadLine(reader) is { } text; line++)
        {
            foreach (var delimiter in ",;\t|".Where(text.Contains))
            {
                var header = new CsvHeader(line, delimiter, Split(text, delimiter));
                var missing = required.FindAll(column => header.Matches(column).Count == 0);
                if (missing.Count == 0)
                {
                    return header;
                }

                (best, bestMissing) = missing.Count < bestMissing.Count ? (line, missing) : (best, bestMissing);
            }
        }

        var wanted = string.Join(',', required.Select(column => column.Name));
        var absent = string.Join(" or ", bestMissing.Select(column => $"'{column.Name}'"));
        throw new InputException(best == 0
            ? $"{path}, line 1: no header found. Save the file as CSV, with the line '{wanted}' above its rows."
            : $"{path}, line {best}: the header has no column {absent}. It needs '{wanted}', in any order.");
    }

    /// <summary>The cells that could be <paramref name="column"/>: those with its own name, or else with an alias.</summary>
    public List<(int Ordinal, string Unit)> Matches(CsvColumn column)
    {
        var named = Matches(column, [Letters(column.Name)]);
        return named.Count > 0 ? named : Matches(column, column.Aliases);
    }

    private List<(int Ordinal, string Unit)> Matches(CsvColumn column, IReadOnlyList<string> names)
    {
        List<(int, string)> found = [];
        for (var ordinal = 0; ordinal < Headings.Count; ordinal++)
        {
            var heading = Headings[ordinal].Trim().ToLowerInvariant();
            if (Bracketed().Match(heading) is { Success: true } bracketed && names.Contains(Letters(bracketed.Groups[1].Value)))
            {
                found.Add((ordinal, bracketed.Groups[2].Value.Trim()));
            }
            else if (Suffixed().Match(heading) is { Success: true } suffixed && names.Contains(Letters(suffixed.Groups[1].Value))
                && column.Quantity != Quantity.Text && column.UnitsPerStandard(suffixed.Groups[2].Value) is not null)
            {
                found.Add((ordinal, suffixed.Groups[2].Value));
            }
            else if (names.Contains(Letters(heading)))
            {
                found.Add((ordinal, ""));
            }
        }

        return found;
    }

    private static string Letters(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit));

    private static string[] Split(string line, char delimiter)
    {
        using var csv = CsvDataReader.Create(new StringReader(line), CsvTable.Options(delimiter));
        return csv.Read() ? [.. Enumerable.Range(0, csv.RowFieldCount).Select(csv.GetString)] : [];
    }

    /// <summary>Null at the end, and at a line too long to be a title or header.</summary>
    private static string? ReadLine(StreamReader reader)
    {
        var line = new StringBuilder();
        for (int next; (next = reader.Read()) is not ('\n' or '\r') || (next == '\r' && reader.Peek() == '\n');)
        {
            if (next < 0 || line.Length >= MaxLineLength)
            {
                return next < 0 && line.Length > 0 ? line.ToString() : null;
            }

            line.Append((char)next);
        }

        return line.ToString();
    }

    // "x (m)", "x [mm]"
    [GeneratedRegex("""^([^(\[]{1,40})[(\[]([^)\]]{0,40})[)\]]["*:]?$""")]
    private static partial Regex Bracketed();

    // "x_mm", "x in mm", "x / mm"
    [GeneratedRegex("""^(.{1,40}?)(?: in |[ _/,-]{1,3})([\p{L}°]{1,12})"?$""")]
    private static partial Regex Suffixed();
}
