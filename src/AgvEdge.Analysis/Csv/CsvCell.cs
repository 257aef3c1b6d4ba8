using System.Globalization;
using System.Text.RegularExpressions;

namespace AgvEdge.Analysis.Csv;

/// <summary>Spells the cells of a file that we write.</summary>
internal static partial class CsvCell
{
    /// <summary>
    /// An id that a spreadsheet would run or alter (=A1, 0090, 1E03, 1-2) gets an apostrophe, which <see cref="CsvTable.Id"/>
    /// takes off again.
    /// </summary>
    public static string Id(string id)
    {
        var text = Harmless().IsMatch(id) ? id : $"'{id}";
        return text.AsSpan().ContainsAny(",;\t|\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Six decimals: micrometres, microseconds, microradians.</summary>
    public static string Number(double value) => value.ToString("F6", CultureInfo.InvariantCulture);

    // A word, a short whole number, or hex digits that cannot be read as a number.
    [GeneratedRegex(@"^(\p{L}.*|0|[1-9][0-9]{0,10}|(?![0-9]+([eE][0-9]+)?$)[0-9a-fA-F]+|0[xX][0-9a-fA-F]+)$")]
    private static partial Regex Harmless();
}
