using System.Buffers.Binary;

namespace AgvEdge.Uwb.Protocols;

/// <summary>Turns a DWM1001's replies into rounds and complaints, and keeps track of whether its result is new.</summary>
/// <param name="onReply">Told of every reply, with its bytes and time, after it has been dealt with here.</param>
internal sealed class Dwm1001Decoder(ITagHost host, Action<Dwm1001Reply, ReadOnlySpan<byte>, double> onReply)
{
    // Half of the shortest interval that a module can be set to.
    private const double EchoSeconds = 0.05;

    public const string NotATag = "the module is an anchor, not a tag: plug in a tag, or run 'nmt' in its shell";
    public const string Listener = "the module is a passive listener, not a tag: run 'nmt' in its shell";
    public const string RadioOff = "the module's UWB radio is off: run 'nmt' in its shell";
    public const string Fault = "the module's firmware reported a fault (app_error_print): power-cycle it if it stays silent";
    private const string Foreign =
        "the module's range list is not 1 + 20n bytes long, so its firmware is not PANS 1 or 2 (LEAPS RTLS?): flash PANS 2";

    private readonly FrameBuffer buffer = new(Dwm1001Tlv.MaxLength, host);
    private readonly Reading[] readings = new Reading[Dwm1001Tlv.MaxRanges];
    private int lastCount;
    private double lastReportAt = double.NegativeInfinity;
    private bool live;
    private int faultTextMatched;

    // The end of the last result stays in the buffer: had that lost its last bytes, the next one starts in there.
    private int leftOver;

    /// <summary>Whether the status has announced a result that is not yet fetched; null in a file that does not say.</summary>
    public bool? HasNewResult { get; private set; }

    /// <summary>A result that comes after this moment has been held up somewhere.</summary>
    public double ResultExpiry { get; set; } = double.PositiveInfinity;

    /// <summary>Set by every byte that is not part of a reply.</summary>
    public bool SawNoise { get; set; }

    private static ReadOnlySpan<byte> FaultText => "app_error"u8;

    public void Start()
    {
        buffer.Clear();
        (live, leftOver, HasNewResult, SawNoise) = (true, 0, false, false);
    }

    public void ForgetResult() => HasNewResult = false;

    /// <summary>Gives up on a reply that was begun and never finished.</summary>
    public void Abandon()
    {
        SkipLeftOver();
        buffer.Reject(buffer.Bytes.Length);
    }

    public void SkipLeftOver()
    {
        buffer.Skip(leftOver);
        leftOver = 0;
    }

    /// <summary>Takes the bare acknowledgement of a write, which until then looks like the start of a longer reply.</summary>
    public bool TakeAcknowledgement()
    {
        var found = buffer.Bytes.SequenceEqual(Dwm1001Tlv.Success);
        if (found)
        {
            buffer.Accept(Dwm1001Tlv.Success.Length);
        }

        return found;
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (!bytes.IsEmpty)
        {
            bytes = buffer.Fill(bytes);
            while (Step(now))
            {
            }
        }
    }

    private bool Step(double now)
    {
        var bytes = buffer.Bytes;
        var (kind, length) = Dwm1001Tlv.Recognise(bytes);
        if (kind == Dwm1001Reply.Incomplete)
        {
            return false;
        }

        if (leftOver > 0 && kind != Dwm1001Reply.Location)
        {
            buffer.Skip(1);
            leftOver--;
        }
        else if (kind == Dwm1001Reply.Damaged)
        {
            RejectByte(bytes[0]);
        }
        else if (kind is Dwm1001Reply.AnchorLocation or Dwm1001Reply.ForeignLocation)
        {
            host.Complain(kind == Dwm1001Reply.AnchorLocation ? NotATag : Foreign);
            RejectByte(bytes[0]);
            onReply(kind, [], now);
        }
        else
        {
            leftOver = kind == Dwm1001Reply.Location ? Math.Min(Dwm1001Tlv.PositionLength, length - 1) : 0;
            buffer.Accept(length - leftOver);
            Interpret(kind, bytes[..length], now);
            onReply(kind, bytes[..length], now);
        }

        return true;
    }

    private void RejectByte(byte value)
    {
        buffer.Reject(1);
        SawNoise = true;
        if (!live)
        {
            // The status that announced the next result may be what was damaged.
            HasNewResult = null;
        }

        faultTextMatched = value == FaultText[faultTextMatched] ? faultTextMatched + 1 : value == FaultText[0] ? 1 : 0;
        if (faultTextMatched == FaultText.Length)
        {
            host.Complain(Fault);
            faultTextMatched = 0;
        }
    }

    private void Interpret(Dwm1001Reply kind, ReadOnlySpan<byte> reply, double now)
    {
        switch (kind)
        {
            case Dwm1001Reply.Status:
                // PANS 2 clears the bit when the status is read, so it is remembered until the result is fetched.
                HasNewResult = HasNewResult == true || (reply[Dwm1001Tlv.ValueOffset] & 1) != 0;
                break;
            case Dwm1001Reply.NodeId:
                host.Identify(BinaryPrimitives.ReadUInt64LittleEndian(reply[Dwm1001Tlv.ValueOffset..]));
                break;
            case Dwm1001Reply.Configuration:
                CheckRole(uwbMode: reply[Dwm1001Tlv.ValueOffset] & 3, isAnchor: (reply[^1] & 0x20) != 0);
                break;
            case Dwm1001Reply.Location:
                Report(reply, now);
                break;
        }
    }

    private void CheckRole(int uwbMode, bool isAnchor)
    {
        if ((uwbMode == 1 ? Listener : isAnchor ? NotATag : uwbMode == 0 ? RadioOff : null) is { } problem)
        {
            host.Complain(problem);
        }
    }

    private void Report(ReadOnlySpan<byte> location, double now)
    {
        if (now > ResultExpiry)
        {
            host.Count(TagCounter.LateRound);
        }
        else if (HasNewResult == false || IsEcho(location, now))
        {
            host.Count(TagCounter.RepeatedRound);
        }
        else
        {
            (lastCount, lastReportAt) = (Dwm1001Tlv.RangeCount(location), now);
            for (var i = 0; i < lastCount; i++)
            {
                readings[i] = Dwm1001Tlv.Range(location, i);
            }

            host.Report(new Round(now), readings.AsSpan(0, lastCount));
        }

        HasNewResult = HasNewResult is null ? null : false;
    }

    /// <summary>A result that PANS 2 finishes between a status and its fetch is fetched then, and announced afterwards.</summary>
    private bool IsEcho(ReadOnlySpan<byte> location, double now)
    {
        var same = live && now - lastReportAt < EchoSeconds && Dwm1001Tlv.RangeCount(location) == lastCount;
        for (var i = 0; same && i < lastCount; i++)
        {
            same = Dwm1001Tlv.Range(location, i) == readings[i];
        }

        return same;
    }
}
