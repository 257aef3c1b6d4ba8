using System.Buffers;

namespace AgvEdge.Uwb.Protocols;

/// <summary>The fields of one <c>AT+RANGE=</c> report. It has no checksum, so all that can be checked is.</summary>
internal sealed class MaUwbReport
{
    public const int Slots = 8;

    private static readonly SearchValues<byte> Letters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"u8);

    private readonly double[] centimetres = new double[Slots];
    private readonly double[] powers = new double[Slots];
    private readonly double[] anchors = new double[Slots];
    private Keys seen;
    private int mask;
    private int tagId;
    private uint sequence;

    [Flags]
    private enum Keys
    {
        None = 0,
        TagId = 1,
        Mask = 2,
        Sequence = 4,
        Ranges = 8,
        Powers = 16,
        Anchors = 32,
        Required = TagId | Mask | Sequence | Ranges,
    }

    public int TagId => tagId;

    public uint Sequence => sequence;

    public bool HasPowers => (seen & Keys.Powers) != 0;

    public bool HasAnchors => (seen & Keys.Anchors) != 0;

    public bool IsValid(int slot) => (mask & (1 << slot)) != 0;

    public Reading ReadingAt(int slot) => new(
        HasAnchors ? (int)anchors[slot] : slot,
        centimetres[slot] / 100,
        TotalPower: HasPowers && powers[slot] < 0 ? (float)powers[slot] : null);

    /// <param name="text">What follows the equals sign.</param>
    public bool TryRead(ReadOnlySpan<byte> text)
    {
        var cursor = new RecordCursor(text);
        seen = Keys.None;
        do
        {
            if (!TryReadField(ref cursor))
            {
                return false;
            }
        }
        while (cursor.Take(","u8));

        // Every firmware sends a second list: a report that ends with its ranges was cut.
        return cursor.AtEnd && (seen & Keys.Required) == Keys.Required && (HasAnchors ? NamesAnchorsOnce() : HasPowers);
    }

    private static bool TryReadList(ref RecordCursor cursor, double[] values, bool whole)
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            if (!cursor.Take(slot == 0 ? "("u8 : ","u8) || !cursor.TakeReal(out values[slot])
                || (whole && !double.IsInteger(values[slot])))
            {
                return false;
            }
        }

        return cursor.Take(")"u8);
    }

    private static bool TrySkipField(ref RecordCursor cursor)
    {
        if (cursor.TakeAll(Letters).IsEmpty || !cursor.Take(":"u8))
        {
            return false;
        }

        if (!cursor.Take("("u8))
        {
            return cursor.TakeReal(out _);
        }

        while (cursor.TakeReal(out _) && cursor.Take(","u8))
        {
        }

        return cursor.Take(")"u8);
    }

    private bool TryReadField(ref RecordCursor cursor) =>
        cursor.Take("tid:"u8) ? IsFirst(Keys.TagId) && cursor.TakeInteger(out tagId) && tagId is >= 0 and <= ushort.MaxValue
        : cursor.Take("mask:"u8) ? IsFirst(Keys.Mask) && cursor.TakeHex(2, out mask)
        : cursor.Take("seq:"u8) ? IsFirst(Keys.Sequence) && cursor.TakeCounter(out sequence)
        : cursor.Take("range:"u8) ? IsFirst(Keys.Ranges) && TryReadList(ref cursor, centimetres, whole: true)
        : cursor.Take("rssi:"u8) ? IsFirst(Keys.Powers) && TryReadList(ref cursor, powers, whole: false)
        : cursor.Take("ancid:"u8) ? IsFirst(Keys.Anchors) && TryReadList(ref cursor, anchors, whole: true)
        : TrySkipField(ref cursor);

    private bool IsFirst(Keys key)
    {
        var first = (seen & key) == 0;
        seen |= key;
        return first;
    }

    private bool NamesAnchorsOnce()
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            for (var earlier = 0; earlier < slot; earlier++)
            {
                if (IsMeasured(slot) && IsMeasured(earlier) && anchors[slot] == anchors[earlier])
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool IsMeasured(int slot) => IsValid(slot) && centimetres[slot] > 0;
}
