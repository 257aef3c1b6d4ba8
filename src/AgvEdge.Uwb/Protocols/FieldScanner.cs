using System.Buffers;
using System.Globalization;

namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Reads fields of known width from a line. With no checksum, a field of the wrong width is the only sign of damage, so
/// nothing is read leniently. After a call that fails, only <see cref="Skip"/> leaves the position as it was.
/// </summary>
internal ref struct FieldScanner(ReadOnlySpan<byte> text)
{
    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789abcdefABCDEF"u8);
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);

    public ReadOnlySpan<byte> Rest { get; private set; } = text;

    public readonly bool AtEnd => !Rest.ContainsAnyExcept((byte)' ');

    public bool Skip(ReadOnlySpan<byte> expected)
    {
        var found = Rest.StartsWith(expected);
        Rest = found ? Rest[expected.Length..] : Rest;
        return found;
    }

    /// <summary>Moves past one or more blanks.</summary>
    public bool Gap()
    {
        var before = Rest.Length;
        Rest = Rest.TrimStart(" \t"u8);
        return Rest.Length < before;
    }

    public bool Hex(int digits, out ulong value) => Hex(digits, digits, out value);

    public bool Hex(int fewest, int most, out ulong value) =>
        ulong.TryParse(Run(HexDigits, fewest, most), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value);

    public bool Whole(out int value) =>
        int.TryParse(Run(Digits, 1, 9), NumberStyles.None, CultureInfo.InvariantCulture, out value);

    /// <summary>A signed number with a dot and this many decimals. Digits after those are left.</summary>
    public bool Fixed(int decimals, out double value)
    {
        var start = Rest;
        value = 0;
        Skip("-"u8);
        if (!Whole(out _) || !Skip("."u8) || Rest.Length < decimals || Rest[..decimals].ContainsAnyExcept(Digits))
        {
            return false;
        }

        Rest = Rest[decimals..];
        return double.TryParse(start[..^Rest.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <returns>Nothing unless the whole run of such characters has an allowed length.</returns>
    private ReadOnlySpan<byte> Run(SearchValues<byte> characters, int fewest, int most)
    {
        var run = Rest.IndexOfAnyExcept(characters) is >= 0 and var end ? Rest[..end] : Rest;
        Rest = Rest[run.Length..];
        return run.Length >= fewest && run.Length <= most ? run : [];
    }
}
