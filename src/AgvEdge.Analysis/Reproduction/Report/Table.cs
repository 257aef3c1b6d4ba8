using System.Globalization;
using System.Net;

namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>Rows of numbers and of our own words, which hold no comma. A null or NaN is an empty cell.</summary>
internal sealed record Table(string[] Header, IEnumerable<object?[]> Rows)
{
    public string ToCsv() =>
        string.Concat(Rows.Prepend(Header).Select(row => string.Join(',', row.Select(cell => Text(cell, 6))) + "\n"));

    public string ToHtml()
    {
        static string Row(string tag, object?[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{WebUtility.HtmlEncode(Text(cell, 3))}</{tag}>"))}</tr>\n";

        return $"<div class=\"table\"><table>\n{Row("th", Header)}{string.Concat(Rows.Select(row => Row("td", row)))}</table></div>";
    }

    /// <summary>So many significant digits, and never an exponent.</summary>
    private static string Text(object? cell, int digits) => cell switch
    {
        double.NaN => "",
        double number and not 0 => number.ToString(
            $"F{Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))), 0, 9)}", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
