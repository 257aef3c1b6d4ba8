using AgvEdge.Localization;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Uwb.Captures;

/// <summary>
/// Goes through the payload that an <see cref="EventWriter"/> filled, and stops at the first thing that makes no sense.
/// </summary>
internal ref struct EventReader
{
    // A century, far below where a double would lose a microsecond.
    private const ulong MostMicroseconds = 3_200_000_000_000_000;

    private ReadOnlySpan<byte> rest;
    private ulong microseconds;

    /// <param name="states">Gets each tag's state at the block's start. Has room for the most tags.</param>
    public EventReader(ReadOnlySpan<byte> payload, Span<TagState> states)
    {
        rest = payload;
        microseconds = Number(MostMicroseconds);
        var utc = Number((ulong)(DateTime.MaxValue.Ticks / TimeSpan.TicksPerMicrosecond));
        (OpenedAt, OpenedAtUtc) = (Time, new((long)utc * TimeSpan.TicksPerMicrosecond, DateTimeKind.Utc));
        EpochsBefore = (long)Number(long.MaxValue / 2);
        TagCount = (int)Number(Localizer.MaxTags);
        for (var tag = 0; tag < TagCount; tag++)
        {
            var (flags, id, lastRound, period) =
                (Number(7), Number(ulong.MaxValue), Number(microseconds), Number(MostMicroseconds));
            states[tag] = new(
                (flags & 1) == 0 ? null : id,
                (flags & 2) == 0 ? null : MonotonicClock.Seconds((long)lastRound),
                MonotonicClock.Seconds((long)period),
                (flags & 4) != 0);
        }
    }

    public double OpenedAt { get; }

    /// <summary>What the wall clock said at <see cref="OpenedAt"/>.</summary>
    public DateTime OpenedAtUtc { get; }

    public long EpochsBefore { get; }

    public int TagCount { get; }

    public bool IsDamaged { get; private set; }

    public LinkEvent Kind { get; private set; }

    public int Tag { get; private set; }

    public readonly double Time => MonotonicClock.Seconds((long)microseconds);

    public ReadOnlySpan<byte> Bytes { get; private set; }

    public bool MoveNext()
    {
        if (rest.IsEmpty || IsDamaged)
        {
            return false;
        }

        (Kind, Tag) = ((LinkEvent)(rest[0] >> 4), rest[0] & 0xF);
        rest = rest[1..];
        microseconds += Number(MostMicroseconds - microseconds);
        var length = Kind is LinkEvent.Received or LinkEvent.Sent ? (int)Number(int.MaxValue) : 0;
        IsDamaged |= Kind is < LinkEvent.Started or > LinkEvent.Stalled || Tag >= TagCount || length > rest.Length;
        if (!IsDamaged)
        {
            Bytes = rest[..length];
            rest = rest[length..];
        }

        return !IsDamaged;
    }

    private ulong Number(ulong most)
    {
        ulong value = 0;
        for (var i = 0; i < Math.Min(rest.Length, 10); i++)
        {
            value |= (ulong)(rest[i] & 0x7F) << (7 * i);
            if (rest[i] < 0x80)
            {
                rest = rest[(i + 1)..];
                IsDamaged |= value > most;
                return IsDamaged ? 0 : value;
            }
        }

        IsDamaged = true;
        return 0;
    }
}
