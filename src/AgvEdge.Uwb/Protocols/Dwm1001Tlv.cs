using System.Buffers.Binary;

namespace AgvEdge.Uwb.Protocols;

/// <summary>The requests of the DWM1001 Firmware API Guide that are used here, by their type byte.</summary>
internal enum Dwm1001Request : byte
{
    None = 0,
    SetRate = 0x03,
    Rate = 0x04,
    Configuration = 0x08,
    Location = 0x0C,
    NodeId = 0x30,
    Status = 0x32,
}

internal enum Dwm1001Reply
{
    Incomplete,
    Damaged,
    Done,
    Refusal,
    Status,
    NodeId,
    Configuration,
    Rate,
    Location,
    AnchorLocation,
    ForeignLocation,
}

/// <summary>
/// Recognises the replies of a DWM1001. They have no sync byte or checksum, so damage is told from the structure: lengths
/// that agree, fields within their limits, and no other reply starting inside.
/// </summary>
internal static class Dwm1001Tlv
{
    /// <summary>Where the value of a reply's first item starts.</summary>
    public const int ValueOffset = 5;
    public const int PositionLength = 13;
    public const int MaxRanges = 12;
    public const int MaxLength = RangesOffset + MaxRanges * EntryLength;

    private const int ListOffset = ValueOffset + PositionLength;
    private const int RangesOffset = ListOffset + 3;
    private const int EntryLength = 7 + PositionLength;
    private const int AnchorEntryLength = 13;
    private const int HighestReturnCode = 5;
    private const int MaxMillimetres = 1 << 24;

    public static ReadOnlySpan<byte> Success => [0x40, 0x01, 0x00];

    public static ReadOnlySpan<byte> LocationStart => [0x40, 0x01, 0x00, 0x41, PositionLength];

    private static ReadOnlySpan<byte> ReplyStart => [0x40, 0x01];

    /// <summary>What <paramref name="bytes"/> start with, and its length.</summary>
    public static (Dwm1001Reply Kind, int Length) Recognise(ReadOnlySpan<byte> bytes)
    {
        var (kind, length) = Header(bytes);
        var whole = bytes.Length >= length;
        if (kind == Dwm1001Reply.Location && (IsCutShort(bytes, length) || (whole && !IsPlausible(bytes[..length]))))
        {
            return (Dwm1001Reply.Damaged, 0);
        }

        return whole ? (kind, length) : (Dwm1001Reply.Incomplete, 0);
    }

    public static int RangeCount(ReadOnlySpan<byte> location) => location[RangesOffset - 1];

    /// <summary>The range is signed: a module very near an anchor reports less than zero.</summary>
    public static Reading Range(ReadOnlySpan<byte> location, int index)
    {
        var entry = Entry(location, index);
        return new Reading(
            BinaryPrimitives.ReadUInt16LittleEndian(entry), BinaryPrimitives.ReadInt32LittleEndian(entry[2..]) / 1000.0);
    }

    private static ReadOnlySpan<byte> Entry(ReadOnlySpan<byte> location, int index) =>
        location.Slice(RangesOffset + index * EntryLength, EntryLength);

    private static (Dwm1001Reply Kind, int Length) Header(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [] or [0x40] or [0x40, 1] or [0x40, 1, 0] or [0x40, 1, 0, _] => (Dwm1001Reply.Incomplete, 0),
        [0x40, 1, > 0 and <= HighestReturnCode, ..] => (Dwm1001Reply.Refusal, 3),
        [0x40, 1, 0, 0x40, 1, ..] => (Dwm1001Reply.Done, 3),
        [0x40, 1, 0, 0x5A, 1 or 2, ..] => (Dwm1001Reply.Status, ValueOffset + bytes[4]),
        [0x40, 1, 0, 0x4E, 8, ..] => (Dwm1001Reply.NodeId, ValueOffset + 8),
        [0x40, 1, 0, 0x46, 2, ..] => (Dwm1001Reply.Configuration, ValueOffset + 2),
        [0x40, 1, 0, 0x45, 4, ..] => (Dwm1001Reply.Rate, ValueOffset + 4),
        [0x40, 1, 0, 0x41, PositionLength, ..] => ListHeader(bytes[Math.Min(ListOffset, bytes.Length)..]),
        _ => (Dwm1001Reply.Damaged, 0),
    };

    private static (Dwm1001Reply Kind, int Length) ListHeader(ReadOnlySpan<byte> list) => list switch
    {
        { Length: < 3 } => (Dwm1001Reply.Incomplete, 0),
        [0x49, var length, var count, ..] when length == 1 + EntryLength * count =>
            (Dwm1001Reply.Location, RangesOffset + EntryLength * count),
        [0x49, var length, ..] when length % EntryLength != 1 => (Dwm1001Reply.ForeignLocation, 0),
        [0x48, var length, var count, ..] when length == 1 + AnchorEntryLength * count => (Dwm1001Reply.AnchorLocation, 0),
        _ => (Dwm1001Reply.Damaged, 0),
    };

    private static bool IsCutShort(ReadOnlySpan<byte> bytes, int length)
    {
        var seen = bytes[..Math.Min(length, bytes.Length)];
        for (var at = RangesOffset; at < seen.Length; at++)
        {
            if (seen[at] == ReplyStart[0] && StartsReply(seen[at..], atEnd: seen.Length == length))
            {
                return true;
            }
        }

        return false;
    }

    private static bool StartsReply(ReadOnlySpan<byte> rest, bool atEnd)
    {
        var (kind, length) = Header(rest);
        return kind switch
        {
            Dwm1001Reply.Location => true,
            Dwm1001Reply.Status or Dwm1001Reply.NodeId => rest.Length > length && rest[length..].StartsWith(ReplyStart),

            // 12 and 8 bytes from the end, an anchor at (82 m, 3.393 m) spells the same five bytes in good faith.
            Dwm1001Reply.Incomplete => atEnd && rest.StartsWith(LocationStart) && rest.Length is not (12 or 8),
            _ => false,
        };
    }

    private static bool IsPlausible(ReadOnlySpan<byte> location)
    {
        for (var i = 0; i < RangeCount(location); i++)
        {
            var entry = Entry(location, i);
            var qualitiesFit = entry[6] <= 100 && entry[19] <= 100;
            var rangeAndHeightFit = IsLength(entry[2..]) && IsLength(entry[15..]);

            // An entry with no anchor, range or quality but a position is the tail of one entry and the head of the next.
            var shifted = !entry[..7].ContainsAnyExcept((byte)0) && entry[7..19].ContainsAnyExcept((byte)0);
            if (!qualitiesFit || !rangeAndHeightFit || shifted || IsNamedBefore(location, i))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsLength(ReadOnlySpan<byte> field) =>
        BinaryPrimitives.ReadInt32LittleEndian(field) is > -MaxMillimetres and < MaxMillimetres;

    private static bool IsNamedBefore(ReadOnlySpan<byte> location, int index)
    {
        // A module that has lost its anchors fills every entry with zeros.
        var reading = Range(location, index);
        for (var i = 0; i < index && reading.Metres != 0; i++)
        {
            if (Range(location, i).AnchorAddress == reading.AnchorAddress)
            {
                return true;
            }
        }

        return false;
    }
}
