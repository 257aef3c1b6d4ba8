namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// What the TREK1000's <c>mc</c> lines and their HaoruTech dialect share. Both boards stream, and are sent nothing.
/// </summary>
internal abstract class McDriver(DriverContext context) : ITagDriver
{
    protected const int MaxSlots = 8;

    private const int LongestLine = 256;
    private const string NotATag =
        "the board is an anchor or a listener, not a tag: plug in a tag, or name with deviceId the tag whose ranges it relays";

    private readonly LineBuffer lines = new(LongestLine, context.Host);
    private readonly ulong? wantedId = context.Settings.DeviceId;

    public double Deadline => double.PositiveInfinity;

    protected ITagHost Host { get; } = context.Host;

    public virtual void Start(double now) => lines.Clear();

    public void Tick(double now)
    {
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (lines.TryTake(ref bytes, out var line))
        {
            // A record begins with one of these characters and holds neither, so they also part lines that ran together.
            var damaged = false;
            while (!line.IsEmpty)
            {
                var length = line[1..].IndexOfAny("m$"u8) is >= 0 and var next ? next + 1 : line.Length;
                damaged |= !Read(line[..length], now);
                line = line[length..];
            }

            if (damaged)
            {
                Host.Count(TagCounter.DamagedFrame);
            }
        }
    }

    /// <returns>False if it is not a whole record of this dialect.</returns>
    protected abstract bool Read(ReadOnlySpan<byte> record, double now);

    /// <summary>Counts a good record, and says whether its ranges are those of the tag that is wanted.</summary>
    /// <param name="relayed">Whether it comes from an anchor or listener, which reports for every tag it hears.</param>
    protected bool Accept(int tag, bool relayed)
    {
        Host.Count(TagCounter.GoodFrame);
        if (relayed && wantedId != (ulong)tag)
        {
            if (wantedId is null)
            {
                Host.Complain(NotATag);
            }

            return false;
        }

        Host.Identify((ulong)tag);
        return true;
    }

    /// <summary>Reads <c>mc flags range… count sequence time t0:</c>.</summary>
    /// <param name="slots">Room for the ranges, in millimetres.</param>
    protected static bool TryParse(scoped ref FieldScanner text, scoped Span<int> slots, out McFields fields)
    {
        fields = default;
        if (!text.Skip("mc"u8) || !text.Gap() || !text.Hex(2, out var flags) || !text.Gap())
        {
            return false;
        }

        var count = 0;
        for (var ahead = text; count < slots.Length && ahead.Hex(8, out var range) && ahead.Gap(); text = ahead)
        {
            slots[count++] = unchecked((int)range);
        }

        if (count is not (4 or MaxSlots) || !text.Hex(4, out _) || !text.Gap() || !text.Hex(2, out var sequence) || !text.Gap())
        {
            return false;
        }

        // A board with no clock prints a lone zero, and a decimal clock outgrows eight digits.
        ulong time = 0;
        if (!text.Skip("0 "u8) && !(text.Hex(8, 10, out time) && text.Gap()))
        {
            return false;
        }

        var relayed = text.Skip("a"u8) || text.Skip("l"u8);
        if (!(relayed || text.Skip("t"u8)) || !text.Whole(out var tag) || !text.Skip(":"u8))
        {
            return false;
        }

        fields = new((int)flags, count, (uint)sequence, time, tag, relayed);
        return true;
    }

    /// <param name="Time">Its digits read as hexadecimal.</param>
    protected readonly record struct McFields(int Flags, int Slots, uint Sequence, ulong Time, int Tag, bool Relayed);
}
