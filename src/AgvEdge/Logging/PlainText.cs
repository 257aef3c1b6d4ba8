using System.Globalization;
using System.Text;

namespace AgvEdge.Logging;

/// <summary>Keeps text from users and devices from forging a log line or steering a terminal.</summary>
internal static class PlainText
{
    private const int MaxExcerpt = 80;

    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            _ = IsActive(c) ? escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : escaped.Append(c);
        }

        return escaped.ToString();
    }

    /// <summary>Escaped, and cut to a length that fits in a message.</summary>
    public static string Excerpt(string text) => Escape(text.Length > MaxExcerpt ? text[..MaxExcerpt] + "..." : text);

    private static bool IsActive(char c) => char.GetUnicodeCategory(c)
        is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
