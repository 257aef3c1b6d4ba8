using AgvEdge.Hosting;
using AgvEdge.Localization;

namespace AgvEdge.Web;

/// <summary>Totals since the start. One thread adds; a reader may find one total an epoch ahead of another.</summary>
internal sealed class EpochCounts(int tags, int anchors)
{
    /// <summary>The upper edges of the buckets of <see cref="Solves"/>, in seconds.</summary>
    public static IReadOnlyList<double> SolveEdges { get; } =
        [0.000025, 0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, double.PositiveInfinity];

    public long[] States { get; } = new long[Enum.GetValues<PoseState>().Length];

    public long[] Reasons { get; } = new long[(int)Enum.GetValues<PoseReason>().Max() + 1];

    public long[] Solves { get; } = new long[SolveEdges.Count];

    public double SolveSeconds { get; private set; }

    public RangeCount[] Tags { get; } = new RangeCount[tags];

    public RangeCount[] Anchors { get; } = new RangeCount[anchors];

    /// <param name="published">The epoch's estimate as its message gives it.</param>
    public void Add(in SolvedEpoch epoch, in PoseEstimate published)
    {
        States[(int)published.State]++;
        if (published.Reason is { } reason)
        {
            Reasons[(int)reason]++;
        }

        var bucket = 0;
        while (epoch.SolveSeconds > SolveEdges[bucket])
        {
            bucket++;
        }

        Solves[bucket]++;
        SolveSeconds += epoch.SolveSeconds;
        for (var i = 0; i < epoch.Ranges.Length; i++)
        {
            var (range, outcome) = (epoch.Ranges[i], epoch.Outcomes[i]);
            Tags[range.Tag] = Tags[range.Tag].With(outcome);
            Anchors[range.Anchor] = Anchors[range.Anchor].With(outcome);
        }
    }
}

internal readonly record struct RangeCount(long Ranges, long Rejected)
{
    public RangeCount With(RangeOutcome outcome) => new(Ranges + 1, Rejected + (outcome.Used ? 0 : 1));
}
