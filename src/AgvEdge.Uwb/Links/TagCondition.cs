using System.Globalization;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Keeps one tag's counters and troubles, and logs each change once.</summary>
internal sealed class TagCondition(TagSettings settings, TagRhythm rhythm, double epochSeconds, ILinkLog log)
{
    // One missed round is no news.
    private const double ShortestSilence = 0.5;
    private const double LoggedSilence = 3;

    // A round's weight in the rate falls to 1/e in this many seconds.
    private const double Memory = 2;

    private static readonly TagCounter[] Kinds = Enum.GetValues<TagCounter>();

    private readonly long[] counters = new long[Kinds.Length];
    private double openedAt;
    private double recentRounds;
    private double lastRound = double.NegativeInfinity;
    private bool inUse;
    private bool silenceLogged;
    private bool paceLogged;

    public bool Connected { get; private set; }

    public string? Problem { get; private set; }

    public void Count(TagCounter counter, int times = 1) => counters[(int)counter] += times;

    public void Opened(double now)
    {
        // The problem of a port that would not open is over; a device's own lasts until it ranges.
        Problem = Connected ? Problem : null;
        (Connected, openedAt) = (true, now);
    }

    /// <param name="problem">Null if the port is only being reopened.</param>
    public void Closed(string? problem)
    {
        if (problem is not null)
        {
            Connected = false;
            Complain(problem);
        }
    }

    public void Complain(string problem)
    {
        if (problem != Problem)
        {
            (Problem, inUse) = (problem, false);
            log.Warn($"Tag {settings.Id} on {settings.Port}: {problem}.");
        }
    }

    public void RoundUsed(double now, bool hasRange)
    {
        recentRounds = recentRounds * Math.Exp((lastRound - now) / Memory) + 1;
        lastRound = now;
        if (hasRange && !inUse)
        {
            (Problem, inUse, silenceLogged) = (null, true, false);
            log.Inform($"Tag {settings.Id} on {settings.Port} is ranging.");
        }

        if (!paceLogged && rhythm.IsKnown && rhythm.Period > 2 * epochSeconds && recentRounds < Memory / (2 * epochSeconds))
        {
            paceLogged = true;
            log.Warn(string.Create(
                CultureInfo.InvariantCulture,
                $"Tag {settings.Id} reports every {rhythm.Period:0.###} s, but ranging.epoch is {epochSeconds} s, so the tags may not meet in one epoch: set ranging.epoch to about their period, or make them faster."));
        }
    }

    public void Watch(double now)
    {
        if (Connected && Problem is null && !silenceLogged && now > Math.Max(openedAt, rhythm.OverdueAt) + LoggedSilence)
        {
            (silenceLogged, inUse) = (true, false);
            log.Warn($"Tag {settings.Id} on {settings.Port} is silent: {Cure(now)}.");
        }
    }

    public TagHealth Describe(double now, ulong? deviceId)
    {
        var age = Math.Max(0, now - rhythm.LastRange);
        var silent = now > rhythm.OverdueAt && age > ShortestSilence;

        // Counted half a period after the last round, the fading sum of a steady stream is its rate times the memory.
        var quiet = Math.Max(now - lastRound, rhythm.Period) - rhythm.Period / 2;
        var window = Memory * (1 - Math.Exp(-Math.Max(now - openedAt, rhythm.Period) / Memory));
        return new(
            Connected,
            silent,
            recentRounds * Math.Exp(-quiet / Memory) / window,
            double.IsFinite(age) ? age : null,
            deviceId,
            Problem ?? (silenceLogged ? Cure(now) : null),
            Kinds.ToDictionary(kind => kind, kind => counters[(int)kind]));
    }

    private string Cure(double now) =>
        now - lastRound < LoggedSilence ? "it answers but hears no anchor of the list; check the anchors' power, network and ids"
        : counters[(int)TagCounter.GoodFrame] > 0 ? "it gives no new ranges; check its power, its cable and that anchors are in reach"
        : "nothing in its protocol has come from it; check its power and cable, and its protocol and baud rate with `agv-edge probe`";
}
