using AgvEdge.Localization;

namespace AgvEdge.Uwb.Epochs;

/// <summary>
/// What a live stream adds to <see cref="EpochAssembler"/>: an epoch closes as soon as no tag is worth waiting for, and
/// empty epochs keep the beat while the tags are overdue.
/// </summary>
internal sealed class EpochPacer : IEpochSink
{
    /// <summary>
    /// An epoch that would wait longer than this share of a period has opened in the middle of the tags' round. Closing it
    /// early, once, puts the long pause between epochs rather than inside them.
    /// </summary>
    private const double LongestPause = 0.6;

    private readonly EpochAssembler assembler;
    private readonly TagRhythm[] tags;
    private readonly IEpochSink sink;
    private readonly double epochSeconds;
    private double nextEmpty = double.PositiveInfinity;
    private double closesAt = double.PositiveInfinity;

    public EpochPacer(int tagCount, double epochSeconds, IEpochSink sink)
    {
        (this.sink, this.epochSeconds) = (sink, epochSeconds);
        assembler = new(tagCount, epochSeconds, this);
        tags = [.. Enumerable.Range(0, tagCount).Select(_ => new TagRhythm(epochSeconds))];
    }

    /// <summary>When <see cref="Advance"/> is next due.</summary>
    public double Deadline => assembler.IsOpen ? closesAt : nextEmpty;

    /// <summary>How many epochs have been passed on.</summary>
    public long Count { get; private set; }

    public TagRhythm RhythmOf(int tag) => tags[tag];

    public void Start(double now) => nextEmpty = now + 1.5 * epochSeconds;

    public void AddRound(int tag, ReadOnlySpan<RangeMeasurement> ranges, double now)
    {
        // A round is one measurement, so no epoch ends in the middle of it.
        foreach (ref readonly var range in ranges)
        {
            if (assembler.Holds(tag, range.Anchor))
            {
                assembler.Flush();
            }
        }

        foreach (ref readonly var range in ranges)
        {
            assembler.Add(range, now);
        }

        tags[tag].Add(now, !ranges.IsEmpty);
        if (!ranges.IsEmpty)
        {
            nextEmpty = LastOverdue();
        }

        closesAt = Math.Min(assembler.Expiry, WorthWaitingUntil(now));
        if (closesAt <= now)
        {
            assembler.Flush();
        }
    }

    public void Advance(double now)
    {
        if (assembler.IsOpen && now >= closesAt)
        {
            assembler.Flush();
        }

        if (!assembler.IsOpen && now >= nextEmpty)
        {
            // After a stall only the newest empty epoch is of any use.
            var time = nextEmpty + Math.Floor((now - nextEmpty) / epochSeconds) * epochSeconds;
            nextEmpty = time + epochSeconds;
            assembler.AddEmpty(time);
        }
    }

    void IEpochSink.OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        foreach (var tag in tags)
        {
            tag.Reported = false;
        }

        Count++;
        sink.OnEpoch(time, ranges);
    }

    private double LastOverdue()
    {
        var last = double.NegativeInfinity;
        foreach (var tag in tags)
        {
            // A tag whose first rounds came far apart must not put off the news that all have stopped.
            last = Math.Max(
                last, tag.IsKnown ? tag.OverdueAt : Math.Min(tag.OverdueAt, tag.LastRange + Math.Max(1.5, 1.5 * epochSeconds)));
        }

        return last;
    }

    private double WorthWaitingUntil(double now)
    {
        var (until, firstRepeat) = (now, double.PositiveInfinity);
        TagRhythm? next = null;
        foreach (var tag in tags)
        {
            if (tag.Reported)
            {
                firstRepeat = Math.Min(firstRepeat, tag.SilentAt);
            }
            else if (tag.SilentAt > now)
            {
                until = Math.Max(until, tag.SilentAt);
                next = next is null || tag.Expected < next.Expected ? tag : next;
            }
        }

        // A slow tag beside a fast one would come too late for this epoch anyway.
        return next is null || next.Expected - now > LongestPause * next.Period || next.Expected > firstRepeat ? now : until;
    }
}
