using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>A board with a bare DW1000. It ranges when asked, and stamps with clocks that drift apart and wrap.</summary>
internal sealed class SimulatedDw1000Twr(SimulatedTagSettings settings, ITagSurroundings surroundings) : ISimulatedTag
{
    private const double ExchangeSeconds = 0.0015;
    private const double ResponseDelay = 0.0003;
    private const double FinalDelay = 0.0005;

    private static readonly double SpeedOfLight = new TwrSettings().SpeedOfLight;

    private readonly FrameBuffer buffer = new(TwrFrame.MaxLength);
    private readonly byte[] reply = new byte[TwrFrame.MaxLength];
    private readonly TwrExchange[] exchanges = new TwrExchange[TwrSettings.MaxAnchorsPerRound];
    private int replyLength;

    public double Deadline { get; private set; } = double.PositiveInfinity;

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (!bytes.IsEmpty)
        {
            bytes = buffer.Fill(bytes);
            while (TwrFrame.TryTake(buffer, out var frame))
            {
                if (frame.IsRequest)
                {
                    Range(frame, now);
                }
            }
        }
    }

    public void Tick(double now)
    {
        if (now >= Deadline)
        {
            Deadline = double.PositiveInfinity;
            surroundings.Send(reply.AsSpan(0, replyLength));
        }
    }

    /// <summary>A device's counter at a true time. Its start and its error, up to 20 ppm, follow from its number.</summary>
    private static long Stamp(ulong device, double time)
    {
        var rate = 1 + ((int)(device % 41) - 20) * 1e-6;
        return ((long)Math.Round(time * rate * TwrStamps.TicksPerSecond) + (long)(device * 0x9E3779B97F4A7C15)) & TwrStamps.Mask;
    }

    private void Range(TwrFrame request, double now)
    {
        var heard = request.Count > 0 ? surroundings.Measure(now) : [];
        for (var i = 0; i < request.Count; i++)
        {
            exchanges[i] = new TwrExchange(request.RequestedAnchor(i), TwrOutcome.NoResponse);
            foreach (var reading in heard)
            {
                if (reading.AnchorAddress == exchanges[i].Anchor)
                {
                    // Folding the time keeps a double exact to a small part of a tick however long the run.
                    exchanges[i] = Exchange(reading, now % 100 + i * ExchangeSeconds);
                }
            }
        }

        replyLength = TwrFrame.WriteReply(reply, request.Sequence, settings.DeviceId, exchanges.AsSpan(0, request.Count)).Length;
        Deadline = now + request.Count * ExchangeSeconds;
    }

    private TwrExchange Exchange(Reading reading, double poll)
    {
        var (tag, anchor, flight) = (settings.DeviceId, (ulong)reading.AnchorAddress, reading.Metres / SpeedOfLight);
        var response = poll + flight + ResponseDelay;
        var final = response + flight + FinalDelay;
        var stamps = new TwrStamps(
            Stamp(tag, poll), Stamp(anchor, poll + flight),
            Stamp(anchor, response), Stamp(tag, response + flight),
            Stamp(tag, final), Stamp(anchor, final + flight));
        return new TwrExchange(reading.AnchorAddress, TwrOutcome.Done, stamps, reading.FirstPathPower, reading.TotalPower);
    }
}
