using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Tracking;

/// <summary>What is remembered of one tag and one anchor.</summary>
internal struct Pair
{
    /// <summary>How the track's state would move if all this pair's ranges had been a metre longer.</summary>
    public State Sensitivity;

    public RangeMeasurement Latest;
    public RangeOutcome Outcome;
    public bool Heard;

    /// <summary>The mean of its recent residuals, and how many that rests on.</summary>
    public double MeanResidual, Residuals;
}

/// <summary>The pairs of the anchors lately heard. No operation costs more on a larger site.</summary>
internal sealed class PairTable(int siteAnchors, int tagCount)
{
    private const int Capacity = Localizer.MaxAnchorsHeard + 8;

    /// <summary>In seconds. By then a range has no part in the track any more.</summary>
    private const double ForgetAfter = 4;

    private readonly short[] slotPlusOne = new short[siteAnchors];
    private readonly (int Anchor, double Heard)[] slots = new (int, double)[Capacity];
    private readonly Pair[] pairs = new Pair[Capacity * tagCount];
    private double revisit = double.NaN;

    public int AnchorCount { get; private set; }

    public Span<Pair> All => pairs.AsSpan(0, AnchorCount * tagCount);

    /// <summary>The seconds within which most pairs in reach have been heard.</summary>
    public double Round => double.IsNaN(revisit) ? 3 : Math.Clamp(2.5 * revisit, 1, 3);

    public Span<Pair> OfSlot(int slot) => pairs.AsSpan(slot * tagCount, tagCount);

    /// <summary>The pairs of an anchor that is in the table.</summary>
    public Span<Pair> OfAnchor(int anchor) => OfSlot(slotPlusOne[anchor] - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Pair Of(in RangeMeasurement range) => ref pairs[(slotPlusOne[range.Anchor] - 1) * tagCount + range.Tag];

    /// <param name="rows">Which of the ranges to take. They are to no more anchors than an epoch holds.</param>
    public void Remember(ReadOnlySpan<RangeMeasurement> ranges, ReadOnlySpan<int> rows, double time)
    {
        for (var slot = AnchorCount - 1; slot >= 0; slot--)
        {
            if (!(Math.Abs(time - slots[slot].Heard) < ForgetAfter)
                || AnchorCount + rows.Length > Capacity && IsStale(slot, ranges, rows))
            {
                Remove(slot);
            }
        }

        // Left alone, the sensitivity of a pair that is no longer heard would fade into numbers that are slow to compute with.
        foreach (ref var pair in All)
        {
            if (pair.Heard && time - pair.Latest.Time > 2 * ForgetAfter)
            {
                pair = default;
            }
        }

        foreach (var source in rows)
        {
            ref readonly var range = ref ranges[source];
            if (slotPlusOne[range.Anchor] == 0)
            {
                OfSlot(AnchorCount).Clear();
                slotPlusOne[range.Anchor] = (short)++AnchorCount;
            }

            slots[slotPlusOne[range.Anchor] - 1] = (range.Anchor, time);
            ref var pair = ref Of(range);
            if (pair.Heard && range.Time - pair.Latest.Time is > 0 and < ForgetAfter and var since)
            {
                revisit = double.IsNaN(revisit) ? since : revisit + 0.05 * (since - revisit);
            }

            (pair.Latest, pair.Heard, pair.Outcome) = (range, true, default);
        }
    }

    /// <summary>Whether a slot must go to make room for the anchors of these ranges.</summary>
    private bool IsStale(int slot, ReadOnlySpan<RangeMeasurement> ranges, ReadOnlySpan<int> rows)
    {
        var newcomers = 0;
        foreach (var source in rows)
        {
            if (ranges[source].Anchor == slots[slot].Anchor)
            {
                return false;
            }

            newcomers += slotPlusOne[ranges[source].Anchor] == 0 ? 1 : 0;
        }

        return AnchorCount + newcomers > Capacity;
    }

    private void Remove(int slot)
    {
        var (gone, last) = (slots[slot].Anchor, --AnchorCount);
        OfSlot(last).CopyTo(OfSlot(slot));
        slots[slot] = slots[last];
        slotPlusOne[slots[slot].Anchor] = (short)(slot + 1);
        slotPlusOne[gone] = 0;
    }
}
