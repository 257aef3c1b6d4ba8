using System.Runtime.CompilerServices;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// The part of the error that averaging does not remove. Each pair's ranges are taken to share an unknown offset, part of
/// it common to the anchor's pairs. The offsets are not estimated, as they look like a shift of the pose; their effect on
/// the track is followed exactly (Schmidt's "consider" analysis) and added to its covariance.
/// </summary>
/// <param name="least">The standard deviation of an offset that is assumed however well the ranges agree.</param>
internal sealed class LastingBias<TSpace>(PairTable pairs, double least)
    where TSpace : struct, ISpace
{
    // In ranges: of one pair's mean residual, and of the variances over all pairs.
    private const double PairMemory = 10, Memory = 400;

    /// <summary>
    /// What the residuals show is an estimate from a few anchors, and real offsets have heavier tails than Gaussian ones.
    /// </summary>
    private const double Caution = 2;

    private readonly State[] carry = new State[States<TSpace>.Size];
    private readonly State[] kept = new State[States<TSpace>.Size];

    // The mean products of a residual with its own pair's earlier ones, and with those of the anchor's other pairs. Noise adds
    // nothing to either.
    private FadingMean own, shared;

    // An offset common to all ranges, as a wrong antenna delay gives, by least squares on what of it would stay in the residuals.
    private FadingMean commonSeen, commonVisible;
    private State commonSensitivity;

    /// <summary>Follows an update of the track.</summary>
    public void Follow(
        ReadOnlySpan<State> transition, ReadOnlySpan<RangeRow> rows, EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges)
    {
        // With the gains k = P h ÷ σ², an old error survives as (I − Σ k hᵀ) F.
        Array.Clear(kept);
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i][i] = 1;
        }

        foreach (ref readonly var row in rows)
        {
            States<TSpace>.AddOuter(kept, row.Used ? -1 / row.Variance : 0, row.Pull, row.Slope);
        }

        for (var i = 0; i < carry.Length; i++)
        {
            States<TSpace>.Multiply(kept, transition[i], ref carry[i]);
        }

        foreach (ref var pair in pairs.All)
        {
            if (pair.Heard)
            {
                var before = pair.Sensitivity;
                States<TSpace>.Multiply(carry, before, ref pair.Sensitivity);
            }
        }

        for (var i = 0; i < rows.Length; i++)
        {
            ref readonly var range = ref ranges[epoch.Source[i]];
            if (rows[i].Used)
            {
                States<TSpace>.AddScaled(ref pairs.Of(range).Sensitivity, 1 / rows[i].Variance, rows[i].Pull);
                Learn(range, rows[i].Residual);
            }
        }

        commonSensitivity = default;
        foreach (ref readonly var pair in pairs.All)
        {
            States<TSpace>.AddScaled(ref commonSensitivity, 1, pair.Sensitivity);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            ref var pair = ref pairs.Of(ranges[epoch.Source[i]]);
            pair.Outcome = new(rows[i].Used, rows[i].Residual);
            if (rows[i].Used)
            {
                var visible = 1 - States<TSpace>.Dot(rows[i].Slope, commonSensitivity);
                commonSeen.Add(visible * rows[i].Residual);
                commonVisible.Add(visible * visible);
                pair.Residuals = Math.Min(pair.Residuals + 1, PairMemory);
                pair.MeanResidual += (rows[i].Residual - pair.MeanResidual) / pair.Residuals;
            }
        }
    }

    public void AddTo(Span<double> covariance)
    {
        // The pose has soaked up part of the offsets, and the residuals show only the rest.
        var hidden = pairs.AnchorCount / Math.Max(pairs.AnchorCount - TSpace.Dimensions, 1.0);
        var ofAnchor = Math.Max(Caution * hidden * Math.Min(shared.Value, own.Value), least * least / 2);
        var ofPair = Math.Max(Math.Sqrt(hidden) * (own.Value - Math.Max(shared.Value, 0)), least * least / 2);

        Array.Clear(kept);
        for (var slot = 0; slot < pairs.AnchorCount; slot++)
        {
            State common = default;
            foreach (ref readonly var pair in pairs.OfSlot(slot))
            {
                if (pair.Heard)
                {
                    States<TSpace>.AddScaled(ref common, 1, pair.Sensitivity);
                    AddPoseOuter(ofPair, pair.Sensitivity);
                }
            }

            AddPoseOuter(ofAnchor, common);
        }

        // This one is a value, not a deviation, so a smaller share of it is enough to cover it.
        var offset = commonSeen.Value / (commonVisible.Value + 0.01);
        AddPoseOuter(offset * offset / 2, commonSensitivity);

        var n = TSpace.Unknowns;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                covariance[i * n + j] += kept[Math.Max(i, j)][Math.Min(i, j)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPoseOuter(double factor, in State column)
    {
        for (var i = 0; i < TSpace.Unknowns; i++)
        {
            States<TSpace>.AddScaled(ref kept[i], factor * column[i], column);
        }
    }

    private void Learn(in RangeMeasurement range, double residual)
    {
        var ofAnchor = pairs.OfAnchor(range.Anchor);
        for (var tag = 0; tag < ofAnchor.Length; tag++)
        {
            if (ofAnchor[tag].Residuals > 0)
            {
                ref var mean = ref tag == range.Tag ? ref own : ref shared;
                mean.Add(residual * ofAnchor[tag].MeanResidual);
            }
        }
    }

    private struct FadingMean
    {
        private double sum, weight;

        public readonly double Value => sum / Math.Max(weight, 1);

        public void Add(double value) => (sum, weight) = (sum * (1 - 1 / Memory) + value, weight * (1 - 1 / Memory) + 1);
    }
}
