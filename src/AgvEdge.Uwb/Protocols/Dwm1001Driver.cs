using System.Buffers.Binary;

namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Polls a DWM1001 in its binary mode: the status, then the result if that is new. Questions that a module need not answer
/// (its id, role and rate) go into the pauses between polls, so that ranging never waits for them.
/// </summary>
internal sealed class Dwm1001Driver : ITagDriver
{
    private const double PollInterval = 0.01;

    // After a result, polling rests for this share of the time since the one before, or of the module's shortest period.
    private const double RestShare = 0.7, ShortestPeriod = 0.1;

    private const double ReplyTimeout = 0.2;
    private const double OldestResult = 0.25;
    private const double QuestionTimeout = 0.05;
    private const double FlashTimeout = 1;
    private const double KeystrokeGap = 0.02;
    private const double Patience = 2;
    private const int Attempts = 3;

    private const string StuckInShell =
        "the port gives text or noise, not binary replies: check the baud rate and protocol, or power-cycle the module";
    private const string Refuses = "the module refuses to give its status or ranges: flash the PANS 2 firmware";
    private const string NoId = "the module does not tell its id, so deviceId cannot be checked: remove it, or flash PANS 2";

    private readonly ITagHost host;
    private readonly Dwm1001Decoder decoder;
    private readonly bool idMatters;
    private readonly int? wantedRate;

    private Dwm1001Request awaited;
    private Dwm1001Request question;
    private int questionAttempts;
    private int timeouts;
    private int refusals;
    private int shellExits;
    private int keystroke = -1;
    private double blindExitAt;
    private double roleCheckAt;
    private double fetchedAt = double.PositiveInfinity;
    private double nextResultFrom;
    private double restUntil;
    private double askedAt;

    // When nothing was last left unfetched. Taken from the request, as a reply may have waited out a stall of the host.
    private double upToDateAt;

    public Dwm1001Driver(DriverContext context)
    {
        host = context.Host;
        decoder = new Dwm1001Decoder(host, OnReply);
        idMatters = context.Settings.DeviceId is not null;
        wantedRate = context.Settings.UpdateInterval is { } seconds ? (int)Math.Clamp(Math.Round(seconds * 10), 1, 600) : null;
    }

    public double Deadline { get; private set; } = double.PositiveInfinity;

    // The first return ends the line that the polls have typed into the shell.
    private static ReadOnlySpan<byte> ShellExit => "\rquit\r"u8;

    public void Start(double now)
    {
        decoder.Start();
        (timeouts, refusals, shellExits, keystroke) = (0, 0, 0, -1);
        blindExitAt = roleCheckAt = now + Patience;
        upToDateAt = double.NegativeInfinity;
        MoveTo(Dwm1001Request.NodeId);
        Ask(Dwm1001Request.Status, now, ReplyTimeout);
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        decoder.Receive(bytes, now);
        if (awaited == Dwm1001Request.SetRate && decoder.TakeAcknowledgement())
        {
            Pause(now);
        }
    }

    public void Tick(double now)
    {
        if (now < Deadline)
        {
            return;
        }

        if (awaited is Dwm1001Request.Status or Dwm1001Request.Location)
        {
            OnTimeout(now);
        }

        if (keystroke >= 0 && keystroke < ShellExit.Length)
        {
            // The shell drops characters that come too fast.
            host.Send(ShellExit.Slice(keystroke++, 1));
            Deadline = now + KeystrokeGap;
            return;
        }

        keystroke = -1;
        Ask(Dwm1001Request.Status, now, ReplyTimeout);
    }

    private void OnTimeout(double now)
    {
        host.Count(TagCounter.NoReply);
        decoder.Abandon();
        decoder.ForgetResult();
        if (++timeouts == Attempts)
        {
            // What answers next may be another module.
            MoveTo(Dwm1001Request.NodeId);
        }

        // A shell gives itself away by its echo or its stream. One missed reply amid noise is only a damaged reply.
        var neverAnswered = double.IsFinite(blindExitAt);
        if ((decoder.SawNoise && (neverAnswered || timeouts > 1)) || now >= blindExitAt)
        {
            if (decoder.SawNoise && ++shellExits >= 2 * Attempts)
            {
                host.Complain(StuckInShell);
            }

            keystroke = 0;
            blindExitAt = neverAnswered ? now + Patience : blindExitAt;
        }

        awaited = Dwm1001Request.None;
    }

    private void OnReply(Dwm1001Reply kind, ReadOnlySpan<byte> reply, double now)
    {
        if (double.IsInfinity(Deadline))
        {
            // Never started: these are the replies in a file.
            return;
        }

        // The module is in binary mode, where a second return would open the shell.
        (timeouts, shellExits, keystroke, blindExitAt) = (0, 0, -1, double.PositiveInfinity);
        switch (kind)
        {
            case Dwm1001Reply.Status when awaited == Dwm1001Request.Status:
                AfterStatus(now);
                break;
            case Dwm1001Reply.Location or Dwm1001Reply.AnchorLocation or Dwm1001Reply.ForeignLocation
                when awaited == Dwm1001Request.Location:
                (refusals, upToDateAt) = (0, askedAt);
                (nextResultFrom, fetchedAt) = (now + RestShare * Math.Clamp(now - fetchedAt, 0, ShortestPeriod), now);
                decoder.ForgetResult();
                AskQuestionOrPause(now);
                break;
            case Dwm1001Reply.NodeId when question == Dwm1001Request.NodeId:
                Answered(Dwm1001Request.Configuration, now);
                break;
            case Dwm1001Reply.Configuration when question == Dwm1001Request.Configuration:
                roleCheckAt = double.PositiveInfinity;
                Answered(Dwm1001Request.Rate, now);
                break;
            case Dwm1001Reply.Rate when question == Dwm1001Request.Rate:
                var moving = BinaryPrimitives.ReadUInt16LittleEndian(reply[^4..]);
                var stationary = BinaryPrimitives.ReadUInt16LittleEndian(reply[^2..]);
                Answered(moving == wantedRate && stationary == wantedRate ? Dwm1001Request.None : Dwm1001Request.SetRate, now);
                break;
            case Dwm1001Reply.Refusal when awaited != Dwm1001Request.None:
                AfterRefusal(now);
                break;
        }
    }

    private void AfterStatus(double now)
    {
        if (decoder.HasNewResult != true)
        {
            // The rest begins only here: a bit that the fetched result itself set must be seen at once, to be known as its echo.
            (upToDateAt, restUntil) = (askedAt, nextResultFrom);
        }

        // An anchor may never announce a result; if it will not tell its role either, one fetch shows what it is.
        var fetch = decoder.HasNewResult == true || now >= roleCheckAt;
        if (!fetch || (idMatters && question == Dwm1001Request.NodeId))
        {
            AskQuestionOrPause(now);
            return;
        }

        roleCheckAt = double.PositiveInfinity;

        // The bit stays set however long nobody asks. After a gap in the polling the result is fetched only to clear it.
        decoder.ResultExpiry = now - upToDateAt > OldestResult ? double.NegativeInfinity : now + ReplyTimeout;
        Ask(Dwm1001Request.Location, now, ReplyTimeout);
    }

    private void AfterRefusal(double now)
    {
        if (awaited is Dwm1001Request.Status or Dwm1001Request.Location)
        {
            decoder.ForgetResult();
            if (++refusals >= 10 * Attempts)
            {
                host.Complain(Refuses);
            }
        }

        Pause(now);
    }

    private void AskQuestionOrPause(double now)
    {
        if (questionAttempts == Attempts)
        {
            GiveUpQuestion();
        }

        if (question == Dwm1001Request.None)
        {
            Pause(now);
        }
        else if (question == Dwm1001Request.SetRate)
        {
            // Flash wears out, so this is sent once, and only after a different rate has been read.
            MoveTo(Dwm1001Request.None);
            var (low, high) = ((byte)wantedRate!.Value, (byte)(wantedRate.Value >> 8));
            Send([(byte)Dwm1001Request.SetRate, 4, low, high, low, high], now + FlashTimeout);
        }
        else
        {
            questionAttempts++;
            Ask(question, now, QuestionTimeout);
        }
    }

    private void GiveUpQuestion()
    {
        if (question == Dwm1001Request.NodeId && idMatters)
        {
            host.Complain(NoId);
        }

        MoveTo(question switch
        {
            Dwm1001Request.NodeId => Dwm1001Request.Configuration,
            Dwm1001Request.Configuration => Dwm1001Request.Rate,
            _ => Dwm1001Request.None,
        });
    }

    private void Answered(Dwm1001Request next, double now)
    {
        if (awaited == question)
        {
            Pause(now);
        }

        MoveTo(next);
    }

    private void MoveTo(Dwm1001Request next) =>
        (question, questionAttempts) = (next == Dwm1001Request.Rate && wantedRate is null ? Dwm1001Request.None : next, 0);

    private void Pause(double now) => (awaited, Deadline) = (Dwm1001Request.None, Math.Max(now + PollInterval, restUntil));

    private void Ask(Dwm1001Request request, double now, double timeout)
    {
        askedAt = now;
        Send([(byte)request, 0], now + timeout);
    }

    private void Send(ReadOnlySpan<byte> request, double deadline)
    {
        decoder.SkipLeftOver();
        decoder.SawNoise = false;
        (awaited, Deadline) = ((Dwm1001Request)request[0], deadline);
        host.Send(request);
    }
}
