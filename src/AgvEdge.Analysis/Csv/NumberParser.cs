using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace AgvEdge.Analysis.Csv;

/// <summary>Reads one file's numbers, with decimal points or commas, and notices when it cannot tell which is meant.</summary>
internal sealed partial class NumberParser
{
    private const int MaxLength = 64;

    private static readonly SearchValues<char> Marks = SearchValues.Create(".,'’ \u00a0\u202f");

    private bool sawPoint;
    private bool sawComma;
    private string? doubtfulPoint;
    private string? doubtfulComma;

    /// <summary>A value such as 1,234 in a file whose other numbers use the other decimal mark.</summary>
    public string? Ambiguous => sawPoint && doubtfulComma is not null ? doubtfulComma : sawComma ? doubtfulPoint : null;

    /// <summary>Whether the one mark in <paramref name="text"/> could as well set off thousands.</summary>
    public static bool CouldBeThousands(ReadOnlySpan<char> text) =>
        text.Length > 4 && text[^4] is '.' or ',' && OneGroup().IsMatch(text);

    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        var mark = text.LastIndexOfAny('.', ',');
        var grouped = text.IndexOfAny(Marks) is >= 0 and var first && first != mark;
        if (text.Length > MaxLength || (grouped && !Grouped().IsMatch(text)))
        {
            return false;
        }

        mark = mark >= 0 && text[..mark].Contains(text[mark]) ? -1 : mark;
        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (!grouped || i == mark || char.IsAsciiDigit(text[i]) || i == 0)
            {
                plain[length++] = i == mark ? '.' : text[i] is '−' or '–' ? '-' : text[i];
            }
        }

        if (!double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        if (mark >= 0)
        {
            Note(text, text[mark] == '.');
        }

        return double.IsFinite(value);
    }

    private void Note(ReadOnlySpan<char> text, bool point)
    {
        (point ? ref sawPoint : ref sawComma) = true;
        ref var doubtful = ref point ? ref doubtfulPoint : ref doubtfulComma;
        doubtful ??= CouldBeThousands(text) ? text.ToString() : null;
    }

    [GeneratedRegex("^[-+−–]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    // 5,400,000.25 or 5.400.000,25 or 5 400 000,25
    [GeneratedRegex(@"^[-+−–]?[1-9][0-9]{0,2}([.,'’ \u00a0\u202f])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
