using AgvEdge.Localization.Integrity;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// Holds a track against what the ranges say alone. A filter that has gone astray rejects the good ranges and stays sure of
/// itself, so two sums of evidence (Page's CUSUM) watch it: how much better ERBL-EDMC explains the ranges, and how many it
/// rejects.
/// </summary>
internal sealed class Judge<TSpace>(Snapshot<TSpace> snapshot)
    where TSpace : struct, ISpace
{
    // In χ². A right track costs more than the best fit by one for each unknown, on average; twice that is forgiven.
    private const double Searching = 8, Doubting = 20, Refuting = 30, MostEvidence = 45;

    // The logarithms of how much likelier a lost track makes each fate of a range than a right one does.
    private const double Blocked = 1.5, TooShort = 3.5, Fits = -1.5, Suspect = 6.5, MostSuspicion = 12;

    private double evidence;
    private double suspicion;
    private bool sawTooShort;
    private bool sideUnknown;

    /// <summary>How much more the track's pose cost than the best explanation, at the last hearing.</summary>
    public double Contradiction { get; private set; }

    public bool Doubts => evidence > Doubting || suspicion > Suspect;

    public bool Refutes => (evidence > Refuting || suspicion > Suspect) && Contradiction > Cover.Window;

    public bool GivesUp => evidence >= MostEvidence || suspicion >= MostSuspicion;

    /// <summary>A pose on the site that the track may just as well be at.</summary>
    public Placement? Twin { get; private set; }

    public void Reset() => (evidence, suspicion, Contradiction, sideUnknown, Twin) = (0, 0, 0, false, null);

    public void Count(ReadOnlySpan<RangeRow> rows)
    {
        sawTooShort = false;
        foreach (ref readonly var row in rows)
        {
            sawTooShort |= !row.Used && row.Residual < 0;
            suspicion += row.Used ? Fits : row.Residual > 0 ? Blocked : TooShort;
        }

        suspicion = Math.Clamp(suspicion, 0, MostSuspicion);
    }

    /// <summary>Weighs the track's pose, about the epoch's origin, against ERBL-EDMC's.</summary>
    /// <param name="fresh">The share of the ranges that no earlier hearing has seen.</param>
    /// <param name="thorough">Whether to look for rivals even if all seems well.</param>
    /// <returns>The fix, if rivals were looked for.</returns>
    public Fix? Hear(EpochRanges epoch, in Fit solved, in Placement tracked, in PoseSpread spread, double fresh, bool thorough)
    {
        var (score, excluded) = snapshot.ScoreOf(epoch, tracked);
        Contradiction = score - ErblEdmc<TSpace>.Score(solved);
        WatchMirror(epoch, tracked, spread, score);

        Fix? fix = null;
        if (thorough || Doubts || evidence + Contradiction > Searching + Doubting || excluded >= Math.Max(3, epoch.Count / 3))
        {
            fix = snapshot.Weigh(epoch, solved);
            Contradiction = Math.Max(Contradiction, score - fix.Value.Best.PlainScore);
        }

        // A plain fit spoilt by a blocked range says nothing for the track. Nor does one epoch alone convict it while
        // all that it rejects is too long: several blocked ranges can fit another pose by chance.
        var news = Math.Min(Math.Max(Contradiction, 0) - 2 * TSpace.Unknowns, (sawTooShort ? 2 : 0.9) * Doubting);
        evidence = Math.Clamp(evidence + fresh * news, 0, MostEvidence);
        return fix;
    }

    /// <summary>
    /// A track settles which side of a line of anchors the vehicle is on. But on the line the two sides meet, and from there
    /// on the track may have taken the wrong one, until the ranges tell them apart.
    /// </summary>
    private void WatchMirror(EpochRanges epoch, in Placement tracked, in PoseSpread spread, double score)
    {
        const double OffLine = 0.3;
        Twin = null;
        if (snapshot.Method.AnchorAxes.NormalSpread > OffLine * OffLine * epoch.Anchors.Length && !sideUnknown)
        {
            return;
        }

        var mirrored = snapshot.Method.Mirrored(epoch, tracked);
        var (metres, radians) = ((mirrored.Position - tracked.Position).Length, Cover.Between(tracked, mirrored).Radians);
        sideUnknown |= metres < spread.Bound && radians < spread.YawBound;
        if (sideUnknown)
        {
            var twin = snapshot.Method.Refinement.Refine(epoch, mirrored).Placement;
            var distinct =
                Cover.Between(snapshot.Method.Refinement.Refine(epoch, tracked).Placement, twin) is ( > 0.01, _) or (_, > 0.01);
            var twinScore = snapshot.ScoreOf(epoch, twin).Score;
            Twin = distinct && twinScore < score + Cover.Window ? twin with { Position = twin.Position + epoch.Origin } : null;
            sideUnknown = Twin is not null || metres < 2 * spread.Bound;
        }
    }
}
