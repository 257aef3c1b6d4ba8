using System.Buffers;
using System.Buffers.Text;
using System.Globalization;

namespace AgvEdge.Uwb.Protocols;

/// <summary>Reads a record of named fields from left to right. White space before an item is passed over.</summary>
internal ref struct RecordCursor(ReadOnlySpan<byte> text)
{
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n"u8);
    private static readonly SearchValues<byte> Decimals = SearchValues.Create("-.0123456789"u8);
    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    private ReadOnlySpan<byte> rest = text;

    public readonly bool AtEnd => !rest.ContainsAnyExcept(Blanks);

    /// <summary>Moves past <paramref name="expected"/> if that comes next.</summary>
    public bool Take(scoped ReadOnlySpan<byte> expected)
    {
        TakeRun(Blanks);
        var found = rest.StartsWith(expected);
        rest = rest[(found ? expected.Length : 0)..];
        return found;
    }

    public ReadOnlySpan<byte> TakeAll(SearchValues<byte> allowed)
    {
        TakeRun(Blanks);
        return TakeRun(allowed);
    }

    public bool TakeInteger(out int value) =>
        int.TryParse(TakeAll(Decimals), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    public bool TakeCounter(out uint value) =>
        uint.TryParse(TakeAll(Decimals), NumberStyles.None, CultureInfo.InvariantCulture, out value);

    public bool TakeReal(out double value)
    {
        const int Longest = 12;
        var digits = TakeAll(Decimals);
        value = 0;
        return digits.Length <= Longest && Utf8Parser.TryParse(digits, out value, out var used) && used == digits.Length;
    }

    /// <summary>Reads exactly <paramref name="length"/> digits, so that one lost or doubled shows.</summary>
    public bool TakeHex(int length, out int value)
    {
        var digits = TakeAll(HexDigits);
        return int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value)
            && digits.Length == length;
    }

    private ReadOnlySpan<byte> TakeRun(SearchValues<byte> allowed)
    {
        var run = rest.IndexOfAnyExcept(allowed) is >= 0 and var end ? rest[..end] : rest;
        rest = rest[run.Length..];
        return run;
    }
}
