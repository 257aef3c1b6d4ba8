namespace AgvEdge.Uwb.Protocols;

/// <summary>Reads HaoruTech's <c>mc</c> lines: four or eight slots, no mask, and -1 for an anchor that did not answer.</summary>
internal sealed class HaoruDriver(DriverContext context) : McDriver(context)
{
    public const int Slots = MaxSlots;

    private const int Missing = -1;

    // A hexadecimal clock does not go this many rounds without showing a letter.
    private const int HexMemory = 32;

    private const string ImuLines = "the board prints 'mi' lines, which are not read: load firmware that prints 'mc' lines";

    private readonly int[] slots = new int[Slots];
    private readonly Reading[] readings = new Reading[Slots];
    private ulong lastTime;
    private uint clock;
    private int hexRounds;
    private bool sawRound;

    public override void Start(double now)
    {
        base.Start(now);
        (lastTime, clock, hexRounds, sawRound) = (0, 0, 0, false);
    }

    protected override bool Read(ReadOnlySpan<byte> record, double now)
    {
        if (record.StartsWith("mi,"u8) && !sawRound)
        {
            Host.Complain(ImuLines);
        }

        // The same ranges in metres, error notes, the start-up block, and inertial data.
        if (record[0] is (byte)'$' or (byte)'*' || record.StartsWith("mi,"u8))
        {
            return true;
        }

        // The power at the end of the line is of one reception, and does not say of which: it can weight no range.
        var text = new FieldScanner(record);
        if (!TryParse(ref text, slots, out var fields) || !text.Whole(out _)
            || !(text.AtEnd || (text.Gap() && text.Hex(4, out _) && text.AtEnd))
            || (fields.Slots == Slots && IsDoubled()))
        {
            return false;
        }

        sawRound = true;
        if (Accept(fields.Tag, fields.Relayed))
        {
            Host.Report(new(now, fields.Sequence, Milliseconds(fields.Time)), Answered(fields.Slots));
        }

        return true;
    }

    /// <summary>The value of digits that were read as hexadecimal; null if one is a letter.</summary>
    private static ulong? AsDecimal(ulong digits)
    {
        ulong value = 0;
        for (ulong weight = 1; digits != 0; digits >>= 4, weight *= 10)
        {
            if ((digits & 0xF) > 9)
            {
                return null;
            }

            value += (digits & 0xF) * weight;
        }

        return value;
    }

    /// <summary>Whether these are four slots with a piece repeated, which would pass for eight.</summary>
    private bool IsDoubled()
    {
        var (equal, equalRanges) = (0, 0);
        for (var slot = 0; slot < Slots / 2; slot++)
        {
            if (slots[slot] == slots[slot + Slots / 2])
            {
                equal++;
                equalRanges += slots[slot] > 0 ? 1 : 0;
            }
        }

        return equal >= 3 && equalRanges > 0;
    }

    /// <summary>
    /// Firmware versions differ in the clock's base. It is advanced by steps, so that learning the base makes no jump.
    /// </summary>
    private uint? Milliseconds(ulong time)
    {
        if (time == 0)
        {
            return null;
        }

        hexRounds = AsDecimal(time) is null ? HexMemory : Math.Max(0, hexRounds - 1);
        var step = hexRounds > 0 ? time - lastTime : AsDecimal(time) - AsDecimal(lastTime);
        (clock, lastTime) = (unchecked(clock + (uint)step.GetValueOrDefault()), time);
        return clock;
    }

    private ReadOnlySpan<Reading> Answered(int slotCount)
    {
        var count = 0;
        for (var slot = 0; slot < slotCount; slot++)
        {
            if (slots[slot] == Missing)
            {
                Host.Count(TagCounter.FailedRange);
            }
            else
            {
                readings[count++] = new(slot, slots[slot] / 1000.0);
            }
        }

        return readings.AsSpan(0, count);
    }
}
