namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Asks a bare DW1000 to range when it is its turn on the radio. A tag that misses a reply gives up its turns and is greeted
/// instead, by requests that name no anchor and so need no radio, until it answers.
/// </summary>
internal sealed class Dw1000TwrDriver(DriverContext context) : ITagDriver
{
    private const double GreetingInterval = 0.25;
    private const double LongestRest = 2;

    // The rest of the reply timeout is left for the serial line and the host.
    private const double BudgetShare = 0.6;

    private const string WrongVersion = "the tag's firmware uses another version of the framing: build it for version 1";
    private const string WrongLayout = "the tag's frames have a good CRC but a wrong type or length: check its firmware";
    private const string NoAnchors = "the site has no anchor whose id is a number from 0 to 65535: give each its address as id";

    private readonly ITagHost host = context.Host;
    private readonly TwrSettings settings = context.Settings.Twr;
    private readonly RadioTurn radio = context.Radio;
    private readonly int seat = context.Radio.Join();
    private readonly AnchorRota rota = new([.. context.AnchorAddresses.Distinct()], context.Radio.Search);
    private readonly FrameBuffer buffer = new(TwrFrame.MaxLength, context.Host);
    private readonly Reading[] readings = new Reading[TwrSettings.MaxAnchorsPerRound];
    private readonly int[] anchors = new int[Math.Clamp(context.Settings.Twr.AnchorsPerRound, 2, TwrSettings.MaxAnchorsPerRound)];
    private readonly byte[] request = new byte[TwrFrame.MaxLength];

    private Phase phase = Phase.ReadingFile;
    private double due = double.PositiveInfinity;
    private ushort sequence;
    private ushort? lastAnswered;
    private ulong? deviceId;
    private int misses;

    private enum Phase
    {
        ReadingFile,
        Resting,
        Greeting,
        AwaitingTurn,
        Ranging,
    }

    public double Deadline => phase == Phase.AwaitingTurn ? Math.Max(due, radio.DueAt(seat)) : due;

    public void Start(double now)
    {
        buffer.Clear();
        radio.Leave(seat);
        (lastAnswered, deviceId, misses) = (null, null, 0);
        Send(Phase.Greeting, [], now + GreetingInterval);
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (!bytes.IsEmpty)
        {
            bytes = buffer.Fill(bytes);
            while (TwrFrame.TryTake(buffer, out var frame))
            {
                if (frame.IsReply)
                {
                    OnReply(frame, now);
                }
                else if (!frame.IsRequest)
                {
                    host.Complain(frame.IsKnownVersion ? WrongLayout : WrongVersion);
                }
            }
        }
    }

    public void Tick(double now)
    {
        if (now < Deadline)
        {
            return;
        }

        if (phase == Phase.AwaitingTurn)
        {
            Range(now);
            return;
        }

        if (phase != Phase.Resting)
        {
            host.Count(TagCounter.NoReply);
        }

        if (phase == Phase.Ranging)
        {
            radio.Leave(seat);
            if (++misses > 1)
            {
                // A tag that returns greetings but never ranges would otherwise cost the others a timeout every cycle.
                (phase, due) = (Phase.Resting, now + Math.Min(LongestRest, GreetingInterval * misses));
                return;
            }
        }

        Send(Phase.Greeting, [], now + GreetingInterval);
    }

    private void Range(double now)
    {
        var count = rota.Choose(anchors);
        if (count == 0)
        {
            host.Complain(NoAnchors);
            (phase, due) = (Phase.Resting, now + LongestRest);
            return;
        }

        radio.Take(seat, now, now + settings.ReplyTimeout);
        Send(Phase.Ranging, anchors.AsSpan(0, count), now + settings.ReplyTimeout);
    }

    private void Send(Phase next, ReadOnlySpan<int> addresses, double deadline)
    {
        (phase, due) = (next, deadline);
        var budget = (byte)Math.Clamp(Math.Round(1000 * BudgetShare * settings.ReplyTimeout), 1, byte.MaxValue);
        host.Send(TwrFrame.WriteRequest(request, ++sequence, budget, addresses));
    }

    private void OnReply(TwrFrame reply, double now)
    {
        if (reply.DeviceId != deviceId)
        {
            deviceId = reply.DeviceId;
            host.Identify(reply.DeviceId);
        }

        var step = (short?)(reply.Sequence - lastAnswered);
        lastAnswered = reply.Sequence;
        if (step == 0)
        {
            host.Count(TagCounter.RepeatedRound);
        }
        else if (phase == Phase.ReadingFile)
        {
            if (step > 1)
            {
                host.Count(TagCounter.LostRound);
            }

            Report(reply, now);
        }
        else if (phase is Phase.Greeting or Phase.Ranging && reply.Sequence == sequence)
        {
            OnAnswer(reply, now);
        }
        else
        {
            host.Count(TagCounter.LateRound);
        }
    }

    private void OnAnswer(TwrFrame reply, double now)
    {
        if (phase == Phase.Ranging)
        {
            radio.Release(seat, now);
            misses = 0;
            if (now > due + settings.ReplyTimeout)
            {
                // The host itself was stalled, and these ranges are no longer of now.
                host.Count(TagCounter.LateRound);
            }
            else
            {
                Report(reply, now);
            }
        }

        (phase, due) = (Phase.AwaitingTurn, now);
    }

    private void Report(TwrFrame reply, double now)
    {
        var count = 0;
        for (var i = 0; i < reply.Count; i++)
        {
            var exchange = reply.Exchange(i);
            if (TwrRanging.TryGetMetres(exchange, settings, out var metres))
            {
                readings[count++] = new Reading(exchange.Anchor, metres, exchange.FirstPathPower, exchange.TotalPower);
                rota.Heard(exchange.Anchor, metres);
            }
            else
            {
                host.Count(TagCounter.FailedRange);
                rota.Missed(exchange.Anchor);
            }
        }

        if (reply.Count > 0)
        {
            host.Report(new Round(now, reply.Sequence), readings.AsSpan(0, count));
        }
    }
}
