using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>The explanations of one epoch found so far, and the two ways to find another.</summary>
/// <param name="usualHeight">
/// In spatial mode, of two mirror images the one on this height's side of the anchors is preferred.
/// </param>
internal sealed class Hypotheses<TSpace>(Step3PoseRefinement<TSpace> refinement, double usualHeight)
    where TSpace : struct, ISpace
{
    private const int Capacity = 96;
    private const double FarSideCost = 6;

    private readonly Hypothesis[] found = new Hypothesis[Capacity];
    private int best;

    public int Count { get; private set; }

    /// <summary>How many times a row has been evaluated since <see cref="Clear"/>.</summary>
    public int Work { get; private set; }

    public double BestScore { get; private set; }

    public ref readonly Hypothesis Best => ref found[best];

    /// <summary>In units of σ, the residuals at which a descent stops listening to a range, round by round.</summary>
    private static ReadOnlySpan<double> Scales => [20, 8, 4, 3];

    public ref readonly Hypothesis this[int index] => ref found[index];

    public static void Select(EpochRanges epoch, in RowSet excluded, double excludedWeight = 0)
    {
        for (var row = 0; row < epoch.Count; row++)
        {
            epoch.Weight[row] = excluded.Contains(row) ? excludedWeight : epoch.FullWeight[row];
        }
    }

    public void Clear() => (Count, Work, best, BestScore) = (0, 0, 0, double.PositiveInfinity);

    /// <summary>Adds the minimum nearest to a pose, without some ranges.</summary>
    public void Try(EpochRanges epoch, in Placement start, in RowSet excluded)
    {
        if (Holds(start, excluded, 0.05))
        {
            return;
        }

        Select(epoch, excluded);
        var fit = refinement.Refine(epoch, start);
        Work += epoch.Count * (fit.Iterations + 2);
        if (Count == 0 || (double.IsFinite(fit.ChiSquare) && !Holds(fit.Placement, excluded, 0.02)))
        {
            Add(new(fit, excluded, PenaltyOf(epoch, fit, excluded), epoch.Count - excluded.Count - TSpace.Unknowns));
        }
    }

    /// <summary>
    /// Adds where a pose comes to rest when ranges that are too long are listened to less and less (iteratively reweighted
    /// least squares with Geman and McClure's weights), and those that are too short almost in full.
    /// </summary>
    public void Descend(EpochRanges epoch, Placement placement)
    {
        var residuals = refinement.Residuals;
        foreach (var scale in Scales)
        {
            refinement.Measure(epoch, placement);
            for (var row = 0; row < epoch.Count; row++)
            {
                var squared = epoch.FullWeight[row] * residuals[row] * residuals[row] / (scale * scale);
                epoch.Weight[row] =
                    epoch.FullWeight[row] / (residuals[row] > 0 ? (1 + squared) * (1 + squared) : 1 + squared / 16);
            }

            var fit = refinement.Refine(epoch, placement, maxIterations: 4);
            (placement, Work) = (fit.Placement, Work + epoch.Count * (fit.Iterations + 2));
        }

        refinement.Measure(epoch, placement);
        RowSet excluded = default;
        for (var row = 0; row < epoch.Count; row++)
        {
            if (epoch.FullWeight[row] * residuals[row] * residuals[row] > RangeModel.Gate(residuals[row]))
            {
                excluded.Toggle(row);
            }
        }

        Try(epoch, placement, excluded);
    }

    private double PenaltyOf(EpochRanges epoch, in Fit fit, in RowSet excluded)
    {
        var penalty = ErblEdmc<TSpace>.Score(fit) - fit.ChiSquare + (excluded.Count > 0 ? RangeModel.FirstBlockedCost : 0);
        if (TSpace.Dimensions == 3 && fit.Placement.Place(epoch.Tags[0]).Z * (usualHeight - epoch.Origin.Z) < 0)
        {
            penalty += FarSideCost;
        }

        refinement.Measure(epoch, fit.Placement);
        for (var row = 0; row < epoch.Count; row++)
        {
            penalty += excluded.Contains(row) ? RangeModel.ExclusionCost(refinement.Residuals[row], epoch.FullWeight[row]) : 0;
        }

        return penalty;
    }

    private void Add(in Hypothesis hypothesis)
    {
        // Once the list is full, its last place goes to whichever is better.
        var score = hypothesis.Score;
        if (Count < Capacity || score < found[Count - 1].Score)
        {
            Count = Math.Min(Count + 1, Capacity);
            found[Count - 1] = hypothesis;
            (best, BestScore) = score < BestScore - 1e-3 || Count == 1 || best == Count - 1
                ? (Count - 1, score)
                : (best, BestScore);
        }
    }

    private bool Holds(in Placement placement, in RowSet excluded, double tolerance)
    {
        foreach (ref readonly var known in found.AsSpan(0, Count))
        {
            var there = known.Fit.Placement.Position - placement.Position;
            var turned = known.Fit.Placement.Rotation.Forward - placement.Rotation.Forward;
            var tilted = known.Fit.Placement.Rotation.Up - placement.Rotation.Up;
            if (there.Dot(there) + turned.Dot(turned) + tilted.Dot(tilted) < tolerance * tolerance
                && known.Excluded.SameAs(excluded))
            {
                return true;
            }
        }

        return false;
    }
}
