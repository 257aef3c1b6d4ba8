using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>ERBL-EDMC on ranges taken as simultaneous, and then the weighing of its rivals.</summary>
internal sealed class Snapshot<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>In m/s: how fast a tag is taken to move when nothing is known of it.</summary>
    public const double UnknownSpeed = 1;

    /// <summary>One spare range shows that something is wrong, and it takes a second to show what.</summary>
    public const int LeastSpare = 2;

    /// <summary>A turn with a variance above this, in rad², is not known at all.</summary>
    private const double OpenTurn = 0.25;

    private readonly Hypotheses<TSpace> hypotheses;
    private readonly RivalSearch<TSpace> search;
    private readonly double[] covariance = new double[TSpace.Unknowns * TSpace.Unknowns];

    public Snapshot(double usualHeight)
    {
        hypotheses = new(Method.Refinement, usualHeight);
        search = new(Method, hypotheses);
    }

    public ErblEdmc<TSpace> Method { get; } = new();

    /// <summary>Of the last <see cref="Fix"/>, as are the <see cref="Residuals"/>.</summary>
    public ReadOnlySpan<double> Covariance => covariance;

    public ReadOnlySpan<double> Residuals => Method.Refinement.Residuals;

    /// <summary>Whether a roll or pitch is left open, as it is about the line through two tags.</summary>
    public static bool TiltIsOpen(ReadOnlySpan<double> covariance) =>
        TSpace.Dimensions == 3 && !(covariance[21] + covariance[28] < OpenTurn);

    /// <summary>
    /// The three steps for the pose at <paramref name="time"/>. A range counts for less the farther its tag can have moved since.
    /// </summary>
    public Fit Solve(EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, double sigma, double time, double speed)
    {
        for (var row = 0; row < epoch.Count; row++)
        {
            ref readonly var range = ref ranges[epoch.Source[row]];
            var moved = Math.Min(speed * Math.Abs(range.Time - time), 1e3);
            epoch.Weight[row] = epoch.FullWeight[row] = 1 / (RangeModel.Variance(range, sigma) + moved * moved);
        }

        return Method.Solve(epoch, sigma);
    }

    /// <summary>What a pose costs if it keeps the ranges that fit it and leaves out the rest, and how many those are.</summary>
    public (double Score, int Excluded) ScoreOf(EpochRanges epoch, in Placement placement)
    {
        Method.Refinement.Measure(epoch, placement);
        var (score, excluded) = (0.0, 0);
        for (var row = 0; row < epoch.Count; row++)
        {
            var (residual, weight) = (Method.Refinement.Residuals[row], epoch.FullWeight[row]);
            var cost = weight * residual * residual;
            (score, excluded) = cost < RangeModel.Gate(residual)
                ? (score + cost, excluded)
                : (score + RangeModel.ExclusionCost(residual, weight), excluded + 1);
        }

        return (score + (excluded > 0 ? RangeModel.FirstBlockedCost : 0), excluded);
    }

    /// <summary>Follows <see cref="Solve"/>.</summary>
    public Fix Weigh(EpochRanges epoch, in Fit solved)
    {
        search.Run(epoch, solved.Placement);
        var cover = new Cover(hypotheses.Best.Fit.Placement);
        for (var i = 0; i < hypotheses.Count; i++)
        {
            if (hypotheses[i].Score < hypotheses.BestScore + Cover.Window)
            {
                Include(ref cover, epoch, hypotheses[i]);
            }
        }

        ref readonly var best = ref hypotheses.Best;
        Hypotheses<TSpace>.Select(epoch, best.Excluded);
        var determined = Method.Refinement.Assess(epoch, best.Fit.Placement, covariance);
        IncludeCommonOffset(ref cover, epoch, best);
        var inflation = best.Score < best.PlainScore ? best.Inflation : 1;
        foreach (ref var entry in covariance.AsSpan())
        {
            entry *= inflation;
        }

        PoseReason? doubt = !determined || TiltIsOpen(covariance) ? PoseReason.DegenerateGeometry
            : !best.Fit.Converged ? PoseReason.NoConvergence
            : best.Spare < LeastSpare ? PoseReason.NoRedundancy
            : IsConsistent(best, inflation) ? null
            : PoseReason.Inconsistent;
        var spread = PoseSpread.Of<TSpace>(covariance, best.Fit.Placement.Rotation);
        cover.Widen(spread.Bound, spread.YawBound);
        return new(best, spread, cover.Bound, cover.YawBound, doubt);
    }

    /// <summary>
    /// The χ² test. Noise above σ passes only where many ranges agree on it, and hardly more may be left out than are spare.
    /// </summary>
    private static bool IsConsistent(in Hypothesis best, double inflation)
    {
        const int ManySpare = 10;
        const double MostInflation = 16;
        return best.Excluded.Count <= best.Spare + 1
            && (best.Fit.ChiSquare <= ChiSquare.Quantile999(best.Spare)
                || (best.Spare >= ManySpare && inflation is > 1 and < MostInflation));
    }

    /// <summary>
    /// An antenna delay that is not calibrated makes all ranges too long alike, and much of that looks like a shift of the pose.
    /// </summary>
    private void IncludeCommonOffset(ref Cover cover, EpochRanges epoch, in Hypothesis best)
    {
        const double Cost = 8, UsualOffset = 0.2;
        PoseVector slopes = default;
        double seen = 0, visible = 1 / (UsualOffset * UsualOffset);
        for (var row = 0; row < epoch.Count; row++)
        {
            var slope = Influence.SlopeOf<TSpace>(epoch, row, best.Fit.Placement);
            (seen, visible) = (seen + epoch.Weight[row] * Residuals[row], visible + epoch.Weight[row]);
            for (var i = 0; i < TSpace.Unknowns; i++)
            {
                slopes[i] += epoch.Weight[row] * slope[i];
            }
        }

        var influence = Influence.Of<TSpace>(slopes, covariance);
        visible = Math.Max(visible - influence.Implied, 1 / (UsualOffset * UsualOffset));
        var offset = Math.Abs(seen) / visible;
        var (level, turn) = (double.Hypot(influence.Pull[0], influence.Pull[1]), Math.Abs(influence.Pull[TSpace.Unknowns - 1]));
        var spread = PoseSpread.Of<TSpace>(covariance, best.Fit.Placement.Rotation);
        cover.Add(
            offset * level, offset * turn, new(spread.Horizontal + level * level / visible, spread.Yaw + turn * turn / visible),
            Cost - seen * seen / visible);
    }

    private void Include(ref Cover cover, EpochRanges epoch, in Hypothesis rival)
    {
        var placement = rival.Fit.Placement;

        // A blocked range still says roughly how far its anchor is.
        Hypotheses<TSpace>.Select(epoch, rival.Excluded, 1 / RangeModel.DetourVariance);
        Method.Refinement.Assess(epoch, placement, covariance);
        var spread = PoseSpread.Of<TSpace>(covariance, placement.Rotation);
        var from = Cover.Between(hypotheses.Best.Fit.Placement, placement);
        var excess = rival.PlainScore - hypotheses.BestScore;
        cover.Add(from.Metres, from.Radians, spread, excess);
        cover.Add(from.Metres, from.Radians, spread.Times(rival.Inflation), rival.NoisyScore - hypotheses.BestScore);
        var first = rival.Excluded.Count == 0 ? RangeModel.FirstBlockedCost : 0;
        for (var row = 0; row < epoch.Count && excess < Cover.Window; row++)
        {
            if (!rival.Excluded.Contains(row))
            {
                var influence = Influence.Of<TSpace>(Influence.SlopeOf<TSpace>(epoch, row, placement), covariance);
                Influence.CoverWithout<TSpace>(
                    ref cover, influence.Pull, Method.Refinement.Residuals[row], 1 / epoch.FullWeight[row], influence.Implied,
                    spread, from, excess + first);
            }
        }
    }
}
