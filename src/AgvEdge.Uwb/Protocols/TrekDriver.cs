namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Reads the <c>mc</c> lines of a TREK1000 (user manual, 8.1.1): four slots, and a mask of those that are fresh.
/// </summary>
internal sealed class TrekDriver(DriverContext context) : McDriver(context)
{
    public const int Slots = 4;

    private const int RoundsToSuspect = 10;
    private const string OtherDialect =
        "the ranges change but the mask is always 00, as on a HaoruTech board: set the protocol to haoru";

    private readonly int[] slots = new int[Slots];
    private readonly int[] previous = new int[Slots];
    private readonly Reading[] readings = new Reading[Slots];
    private int suspectRounds;

    protected override bool Read(ReadOnlySpan<byte> record, double now)
    {
        // The same round without its bias correction, and ranges between anchors.
        if (record.StartsWith("mr "u8) || record.StartsWith("ma "u8))
        {
            return true;
        }

        var text = new FieldScanner(record);
        if (!TryParse(ref text, slots, out var fields) || fields.Time > uint.MaxValue)
        {
            return false;
        }

        if (Accept(fields.Tag, fields.Relayed))
        {
            CheckDialect(fields.Flags);
            Host.Report(new(now, fields.Sequence, fields.Time == 0 ? null : (uint)fields.Time), Unmasked(fields.Flags));
        }

        return true;
    }

    private ReadOnlySpan<Reading> Unmasked(int mask)
    {
        var count = 0;
        for (var slot = 0; slot < Slots; slot++)
        {
            if ((mask >> slot & 1) != 0)
            {
                readings[count++] = new(slot, slots[slot] / 1000.0);
            }
            else if (slots[slot] != 0)
            {
                Host.Count(TagCounter.MaskedRange);
            }
        }

        return readings.AsSpan(0, count);
    }

    private void CheckDialect(int mask)
    {
        suspectRounds = mask == 0 && !slots.AsSpan().SequenceEqual(previous) ? suspectRounds + 1 : 0;
        slots.CopyTo(previous, 0);
        if (suspectRounds == RoundsToSuspect)
        {
            Host.Complain(OtherDialect);
        }
    }
}
