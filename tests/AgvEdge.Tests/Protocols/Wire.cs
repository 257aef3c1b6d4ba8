using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>Builds bytes and settings without the product's encoders.</summary>
internal static class Wire
{
    public static TagSettings Tag(string protocol) => new("tag", "port", Protocol.Find(protocol));

    public static byte[] Hex(string text) => Convert.FromHexString(string.Concat(text.Where(c => !char.IsWhiteSpace(c))));

    public static byte[] LittleEndian(long value, int length) =>
        [.. Enumerable.Range(0, length).Select(i => (byte)(value >> (8 * i)))];

    public static byte[] Dwm1001Location(params (int Anchor, int Millimetres)[] ranges) =>
    [
        .. Hex("40 01 00 41 0D"), .. new byte[13], 0x49, (byte)(1 + 20 * ranges.Length), (byte)ranges.Length,
        .. ranges.SelectMany(range => (byte[])
            [.. LittleEndian(range.Anchor, 2), .. LittleEndian(range.Millimetres, 4), 100, .. new byte[12], 100]),
    ];

    public static byte[] TwrEntry(int anchor, params long[] stamps) =>
        [.. LittleEndian(anchor, 2), 0, .. stamps.SelectMany(stamp => LittleEndian(stamp, 5)), .. new byte[4]];

    /// <summary>An exchange between two perfect clocks.</summary>
    public static byte[] TwrFlight(int anchor, long ticks) =>
        TwrEntry(anchor, 0, ticks, ticks + 20_000_000, 2 * ticks + 20_000_000, 60_000_000, ticks + 60_000_000);

    public static byte[] TwrReply(int sequence, params byte[][] entries) => WithCrc(
    [
        0xA5, 0x57, .. LittleEndian(22 + 37 * entries.Length, 2), 1, 0x81, .. LittleEndian(sequence, 2), .. LittleEndian(7, 8),
        0, (byte)entries.Length, .. entries.SelectMany(entry => entry),
    ]);

    /// <summary>Appends the CRC-32C, worked out bit by bit.</summary>
    public static byte[] WithCrc(byte[] covered)
    {
        var crc = uint.MaxValue;
        foreach (var value in covered)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x82F63B78);
            }
        }

        return [.. covered, .. LittleEndian(~crc, 4)];
    }
}
