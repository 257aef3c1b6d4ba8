namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Gets a DWM1001 streaming in its shell, and keeps it so. <c>lec</c> is a toggle and a bare return repeats the last
/// command, so the driver first asks <c>si</c>, which changes nothing, and sends either only when the answer calls for it.
/// </summary>
internal sealed class Dwm1001ShellDriver(DriverContext context) : ITagDriver
{
    private const int LongestLine = 256;
    private const double KeystrokeGap = 0.02;
    private const double FirstListen = 0.3;
    private const double ReplyTimeout = 0.25;

    // Longer than the interval of a module at 1 Hz. A slower one tells its interval in the answer to si.
    private const double Quiet = 1.2;

    // A tag that hears no anchor may print nothing, so a stream that has been seen is trusted to be on for this long.
    private const double StreamMemory = 30;

    // One more than it takes, as a sleeping module loses the first byte.
    private const int Returns = 3;
    private const int AttemptsToComplain = 6;

    private const string NoShell =
        "the module's shell does not answer: check the port, baud rate and protocol, or power-cycle the module";

    private readonly ITagHost host = context.Host;
    private readonly ulong? wantedId = context.Settings.DeviceId;
    private readonly LineBuffer lines = new(LongestLine, context.Host);
    private readonly Dwm1001ShellDecoder decoder = new(context.Host);

    private Step step;
    private int typed;
    private int attempts;
    private int promptMatched;
    private bool shellAnswered;
    private bool wrongRole;
    private ulong? deviceId;
    private double interval;
    private double heardAt;
    private double toggledAt;
    private StreamState stream;

    private enum Step
    {
        Listening,
        Asking,
        Entering,
        Toggling,
    }

    private enum StreamState
    {
        Unknown,
        Off,
        On,
    }

    public double Deadline { get; private set; } = double.PositiveInfinity;

    private static ReadOnlySpan<byte> Prompt => "dwm>"u8;

    private ReadOnlySpan<byte> Command => step == Step.Asking ? "si\r"u8 : step == Step.Toggling ? "lec\r"u8 : [];

    private bool NeedsId => wantedId is not null && deviceId != wantedId;

    public void Start(double now)
    {
        lines.Clear();
        decoder.Reset();
        (attempts, promptMatched, wrongRole, deviceId, interval) = (0, 0, false, null, 0);
        (stream, heardAt, toggledAt) = (StreamState.Unknown, double.NegativeInfinity, now);
        Listen(now + (NeedsId ? KeystrokeGap : FirstListen));
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        // The prompt has no line end.
        foreach (var next in bytes)
        {
            promptMatched = next == Prompt[promptMatched] ? promptMatched + 1 : next == Prompt[0] ? 1 : 0;
            shellAnswered |= promptMatched == Prompt.Length;
            promptMatched %= Prompt.Length;
        }

        while (lines.TryTake(ref bytes, out var line))
        {
            ReadNotes(line);
            if (decoder.Read(line, now))
            {
                (stream, heardAt, shellAnswered) = (StreamState.On, now, true);
            }
        }
    }

    public void Tick(double now)
    {
        if (now < Deadline)
        {
            return;
        }

        if (step == Step.Toggling && stream == StreamState.On && typed < Command.Length)
        {
            // The stream has shown itself after all. This spoils the half-typed command and clears the line.
            Begin(Step.Asking);
        }
        else if (typed >= Command.Length)
        {
            Decide(now);
        }

        if (typed < Command.Length)
        {
            // The shell drops characters that come too fast.
            host.Send(Command.Slice(typed++, 1));
            Deadline = now + (typed < Command.Length ? KeystrokeGap : ReplyTimeout);
        }
    }

    private static bool Find(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key, out FieldScanner value)
    {
        var at = line.IndexOf(key);
        value = new(at < 0 ? [] : line[(at + key.Length)..]);
        return at >= 0;
    }

    private void Decide(double now)
    {
        switch (step)
        {
            case Step.Listening when now < heardAt + Quiet && !NeedsId:
                Listen(heardAt + Quiet);
                break;
            case Step.Listening:
                Begin(Step.Asking);
                break;
            case Step.Asking when shellAnswered:
                attempts = 0;
                ToggleOrListen(now);
                break;
            case Step.Asking:
                Begin(Step.Entering);
                PressReturn(now);
                break;
            case Step.Entering when shellAnswered:
                // A shell that has only just opened prints nothing yet.
                stream = now < heardAt + Quiet ? stream : StreamState.Off;
                Begin(Step.Asking);
                break;
            case Step.Entering when typed < Returns:
                PressReturn(now);
                break;
            case Step.Entering:
                if (++attempts == AttemptsToComplain)
                {
                    host.Complain(NoShell);
                }

                Begin(Step.Asking);
                break;
            case Step.Toggling:
                toggledAt = now - ReplyTimeout;
                Listen(now + 2 * ReplyTimeout);
                break;
        }
    }

    private void ToggleOrListen(double now)
    {
        var patience = Math.Max(Quiet, 1.2 * interval);
        var toggleAt = stream switch
        {
            StreamState.Off => now,
            StreamState.On => heardAt + Math.Max(StreamMemory, patience),
            _ => toggledAt + patience,
        };
        if (wrongRole || now < toggleAt)
        {
            // Asking again also keeps the port from being reopened as silent.
            Listen(wrongRole ? now + Quiet : Math.Min(now + Quiet / 2, toggleAt));
        }
        else
        {
            stream = StreamState.Unknown;
            Begin(Step.Toggling);
        }
    }

    private void PressReturn(double now)
    {
        host.Send("\r"u8);
        (typed, Deadline) = (typed + 1, now + ReplyTimeout);
    }

    private void Begin(Step next) => (step, typed, shellAnswered) = (next, 0, false);

    private void Listen(double until) => (step, typed, Deadline) = (Step.Listening, 0, until);

    /// <summary>Reads what is not ranges: the answer to <c>si</c>, a listener's output, a fault.</summary>
    private void ReadNotes(ReadOnlySpan<byte> line)
    {
        if (Find(line, " addr=x"u8, out var value) && value.Hex(16, out var id))
        {
            deviceId = id;
            host.Identify(id);
        }

        if (Find(line, "upd_rate_stat="u8, out value) && value.Whole(out var tenths))
        {
            var moving = Find(line, "upd_rate_norm="u8, out value) && value.Whole(out var normal) ? normal : tenths;
            interval = Math.Min(Find(line, "stat_det=0"u8, out _) ? moving : tenths, 1200) / 10.0;
        }

        if (Find(line, "mode: "u8, out value) && value.Rest.Contains((byte)'('))
        {
            var problem = Find(line, "(pasv"u8, out _) ? Dwm1001Decoder.Listener
                : value.Skip("an"u8) || value.Skip("bn"u8) ? Dwm1001Decoder.NotATag
                : Find(line, "(off"u8, out _) ? Dwm1001Decoder.RadioOff : null;
            wrongRole = problem is not null;
            if (problem is not null)
            {
                host.Complain(problem);
            }
        }

        if (Find(line, "POS,"u8, out value) && value.Whole(out _) && value.Skip(","u8) && value.Hex(4, out _)
            && value.Skip(","u8))
        {
            wrongRole = true;
            host.Complain(Dwm1001Decoder.Listener);
        }

        if (Find(line, "app_error_print"u8, out _))
        {
            host.Complain(Dwm1001Decoder.Fault);
        }
    }
}
