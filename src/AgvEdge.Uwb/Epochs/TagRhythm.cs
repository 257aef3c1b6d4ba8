namespace AgvEdge.Uwb.Epochs;

/// <summary>When a tag last reported, and when it should again.</summary>
internal sealed class TagRhythm(double assumedPeriod)
{
    private const double OverdueFactor = 1.5;

    // Rounds closer than this came in one USB transfer.
    private const double OneArrival = 0.001;

    private readonly Cadence arrivals = new(assumedPeriod);

    public double Period => arrivals.Period;

    public bool IsKnown => arrivals.IsKnown;

    /// <summary>The last round, which may have held no range.</summary>
    public double LastRound { get; private set; } = double.NegativeInfinity;

    public double LastRange { get; private set; } = double.NegativeInfinity;

    public double Expected => LastRound + Period;

    /// <summary>From then on no epoch waits for this tag.</summary>
    public double SilentAt => LastRound + OverdueFactor * Period;

    public double OverdueAt => LastRange + OverdueFactor * Period;

    /// <summary>Whether it has had its say since the last epoch closed.</summary>
    public bool Reported { get; set; }

    public void Resume(double lastRound, double period, bool reported)
    {
        while (!arrivals.IsKnown)
        {
            arrivals.Add(period);
        }

        (LastRound, Reported) = (lastRound, reported);
    }

    public void Add(double now, bool hasRange)
    {
        if (double.IsFinite(LastRound) && now - LastRound >= OneArrival)
        {
            arrivals.Add(now - LastRound);
        }

        (LastRound, Reported) = (now, true);
        LastRange = hasRange ? now : LastRange;
    }
}
