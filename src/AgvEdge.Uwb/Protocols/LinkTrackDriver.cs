namespace AgvEdge.Uwb.Protocols;

/// <summary>Listens to a Nooploop LinkTrack tag. It sends nothing: the module would pass the bytes on over the air.</summary>
internal sealed class LinkTrackDriver(DriverContext context) : ITagDriver
{
    private const int HeaderLength = LinkTrackFrame.HeaderLength;
    private const int Slots = 8;
    private const int UserDataOffset = 15;
    private const string NotATag = "the module is an anchor or console, not a tag: set its role to TAG with NAssistant";
    private const string NoRanges =
        "the module sends a kind of frame that is not read: set its protocol to Node_Frame3 with NAssistant";

    /// <summary>
    /// By bit of an error frame's flags. The last two bits concern positions and user data, which are not used.
    /// </summary>
    private static readonly string[] Errors =
    [
        "the module reports that another has the same id: give each its own with NAssistant",
        "the module reports bad settings: write them again with NAssistant",
        "the module reports bad anchor coordinates: correct them with NAssistant",
        "the module reports that it restarted: check its power supply",
        "the module reports a hard fault: power it off and on, and update its firmware",
        "the module reports that its radio failed to send: check its power supply",
    ];

    private readonly ITagHost host = context.Host;
    private readonly FrameBuffer buffer = new(LinkTrackFrame.MaxLength, context.Host);
    private readonly Reading[] readings = new Reading[byte.MaxValue];
    private readonly int[] lastSlots = new int[Slots];
    private (LinkTrackKind Kind, byte Id)? own;
    private bool slotsUnknown;

    /// <summary>How many bytes at the front of the buffer are the end of the last good frame.</summary>
    private int overlap;

    public double Deadline => double.PositiveInfinity;

    public void Start(double now)
    {
        buffer.Clear();
        (own, overlap, slotsUnknown) = (null, 0, true);
    }

    public void Tick(double now)
    {
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (!bytes.IsEmpty)
        {
            bytes = buffer.Fill(bytes);
            while (buffer.Bytes.Length >= HeaderLength && TryAdvance(now))
            {
            }
        }
    }

    /// <returns>False if more bytes are needed.</returns>
    private bool TryAdvance(double now)
    {
        var bytes = buffer.Bytes;
        var frame = new LinkTrackFrame(bytes);
        var length = frame.Length;
        var possible = length > 0 && (overlap == 0 || OpensTagRanges(frame))
            && !IsInterrupted(bytes[..Math.Min(length, bytes.Length)]);
        if (possible && bytes.Length < length)
        {
            return false;
        }

        if (possible && frame.IsIntact())
        {
            Take(frame, now);

            // A frame that lost its last bytes can borrow the first of the next and still add up, so these are read again.
            overlap = HeaderLength - 1;
            buffer.Accept(length - overlap);
        }
        else if (overlap > 0)
        {
            overlap--;
            buffer.Skip(1);
        }
        else
        {
            buffer.Reject(1);
        }

        return true;
    }

    /// <summary>
    /// Whether a tag's next frame begins inside this one. That unmasks a false start at once, however long it claims to be,
    /// and whatever its sum.
    /// </summary>
    private bool IsInterrupted(ReadOnlySpan<byte> bytes)
    {
        var outer = new LinkTrackFrame(bytes);
        var relays = outer.Kind is LinkTrackKind.NodeFrame0 or LinkTrackKind.NodeFrame6;
        for (var at = 1; at + HeaderLength <= bytes.Length; at++)
        {
            var inner = new LinkTrackFrame(bytes[at..]);

            // User data from the air may quote the frames of another tag.
            if (OpensTagRanges(inner) && !(relays && at >= UserDataOffset && inner.Id != (own?.Id ?? outer.Id)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>TagFrame0's header has no length to vouch for it, so it counts only where this tag could have sent it.</summary>
    private bool OpensTagRanges(LinkTrackFrame frame) =>
        frame is { HoldsRanges: true, Role: LinkTrackFrame.TagRole, Length: > 0 }
        && (frame.Kind != LinkTrackKind.TagFrame0 || own is null || own == (frame.Kind, frame.Id));

    private void Take(LinkTrackFrame frame, double now)
    {
        switch (frame.Kind)
        {
            case LinkTrackKind.System or LinkTrackKind.Settings or LinkTrackKind.NodeFrame0 or LinkTrackKind.NodeFrame6:
                break;
            case LinkTrackKind.Error:
                ComplainOf(frame.ErrorFlags);
                break;
            case LinkTrackKind.AnchorFrame0:
            case var _ when frame.Role != LinkTrackFrame.TagRole:
                host.Complain(NotATag);
                break;
            case var _ when !frame.HoldsRanges:
                host.Complain(NoRanges);
                break;
            default:
                own = (frame.Kind, frame.Id);
                host.Identify(frame.Id);
                var count = frame.Kind == LinkTrackKind.TagFrame0 ? ReadSlots(frame) : ReadBlocks(frame);
                host.Report(new Round(now, DeviceMilliseconds: frame.SystemTime), readings.AsSpan(0, count));
                break;
        }
    }

    private int ReadBlocks(LinkTrackFrame frame)
    {
        var count = 0;
        for (var i = 0; i < frame.BlockCount; i++)
        {
            if (frame.Block(i) is (LinkTrackFrame.AnchorRole, var reading))
            {
                readings[count++] = reading;
            }
            else
            {
                host.Count(TagCounter.UnknownAnchor);
            }
        }

        return count;
    }

    /// <summary>
    /// A slot keeps its value when a measurement fails, with no flag, so only a changed one is known to be new. In the first
    /// frame after a port is opened, none is.
    /// </summary>
    private int ReadSlots(LinkTrackFrame frame)
    {
        var count = 0;
        for (var anchor = 0; anchor < Slots; anchor++)
        {
            var millimetres = frame.SlotMillimetres(anchor);
            if (millimetres != 0 && (slotsUnknown || millimetres == lastSlots[anchor]))
            {
                host.Count(TagCounter.HeldOverRange);
            }
            else if (millimetres != 0)
            {
                readings[count++] = new Reading(anchor, millimetres / 1000.0);
            }

            lastSlots[anchor] = millimetres;
        }

        slotsUnknown = false;
        return count;
    }

    private void ComplainOf(byte flags)
    {
        for (var bit = 0; bit < Errors.Length; bit++)
        {
            if ((flags & (1 << bit)) != 0)
            {
                host.Complain(Errors[bit]);
            }
        }
    }
}
