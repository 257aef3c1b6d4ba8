using AgvEdge.Localization;

namespace AgvEdge.Web;

/// <summary>One second of the drive: its worst state, its largest bound and its last position.</summary>
internal readonly record struct PoseSecond(double Start, PoseState State, PoseReason? Reason, double? Bound, Point3? Position);

/// <param name="Closed">How many seconds have ended.</param>
/// <param name="Open">The one that has not.</param>
internal readonly record struct HistoryMark(long Closed, PoseSecond? Open);

/// <summary>The last minutes. One thread adds; any other may read up to a mark that it has been handed, without a lock.</summary>
internal sealed class PoseHistory
{
    public const int Seconds = 300;

    // The slots that are read are not written again for minutes.
    private readonly PoseSecond[] ring = new PoseSecond[2 * Seconds];
    private long closed;
    private PoseSecond? open;

    public HistoryMark Add(double now, in PoseEstimate estimate)
    {
        var start = Math.Floor(now);
        if (open is { } ended && ended.Start != start)
        {
            ring[closed++ % ring.Length] = ended;
            open = null;
        }

        var second = open ?? new(start, estimate.State, estimate.Reason, null, null);
        if (estimate.State < second.State)
        {
            second = second with { State = estimate.State, Reason = estimate.Reason };
        }

        if (estimate.State != PoseState.Lost)
        {
            second = second with { Bound = Math.Max(second.Bound ?? 0, estimate.Bound), Position = estimate.Pose.Position };
        }

        open = second;
        return new(closed, open);
    }

    /// <summary>Oldest first. A second without an epoch is left out.</summary>
    public IEnumerable<PoseSecond> Read(HistoryMark mark, double now)
    {
        var count = (int)Math.Min(mark.Closed, Seconds);
        var ended = Enumerable.Range(0, count).Select(i => ring[(mark.Closed - count + i) % ring.Length]);
        return (mark.Open is { } last ? ended.Append(last) : ended).Where(second => now - second.Start < Seconds);
    }
}
