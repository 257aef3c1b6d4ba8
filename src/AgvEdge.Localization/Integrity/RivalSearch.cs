using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>
/// Looks for all that could explain an epoch: mirror images, other headings, and other sets of ranges left out.
/// </summary>
internal sealed class RivalSearch<TSpace>(ErblEdmc<TSpace> method, Hypotheses<TSpace> hypotheses)
    where TSpace : struct, ISpace
{
    /// <summary>
    /// Evaluations of a row allowed for the starts, and as many again for the branching. Only epochs of over about 100 ranges use
    /// them up.
    /// </summary>
    private const int Budget = 40_000;

    private const int MirrorAnchors = 5;
    private const int Headings = 6;

    /// <summary>
    /// Leaving out a range that saves less than this χ² and has less leverage moves the pose so little that first order will do.
    /// </summary>
    private const double NotableSaving = 4, NotableLeverage = 0.6;

    private readonly Point3[] tags = new Point3[Localizer.MaxTags];
    private readonly double[] covariance = new double[36];
    private readonly double[] savings = new double[EpochRanges.Capacity];
    private readonly bool[] promising = new bool[EpochRanges.Capacity];

    /// <summary>Starts from ERBL-EDMC's own result, which <c>method</c> must just have given.</summary>
    public void Run(EpochRanges epoch, in Placement solved)
    {
        hypotheses.Clear();
        hypotheses.Try(epoch, solved, default);
        hypotheses.Descend(epoch, solved);

        var centre = hypotheses.Best.Fit.Placement;
        StartAround(epoch, centre);
        RowSet branched = default;
        Branch(epoch, ref branched);
        if (Cover.Between(centre, hypotheses.Best.Fit.Placement) is ( > 0.5, _) or (_, > 0.3))
        {
            StartAround(epoch, hypotheses.Best.Fit.Placement);
            Branch(epoch, ref branched);
        }
    }

    /// <summary>The index that stands most often in a column of the epoch and is not yet taken; −1 if none is left.</summary>
    private static int MostHeard(ReadOnlySpan<int> column, ReadOnlySpan<int> taken)
    {
        Span<int> counts = stackalloc int[Localizer.MaxAnchorsHeard];
        var most = -1;
        foreach (var index in column)
        {
            most = !taken.Contains(index) && (++counts[index] > (most < 0 ? 0 : counts[most])) ? index : most;
        }

        return most;
    }

    private void StartAround(EpochRanges epoch, Placement centre)
    {
        Start(epoch, method.Mirrored(epoch, centre));
        var pivot = epoch.Tags[MostHeard(epoch.TagOf.AsSpan(0, epoch.Count), [])];
        for (var i = 1; i < Headings; i++)
        {
            var (sin, cos) = Math.SinCos(i * Math.Tau / Headings);
            var rotation = Rotation.AboutZ(cos, sin) * centre.Rotation;
            Start(epoch, new(centre.Place(pivot) - rotation.Apply(pivot), rotation));
        }

        // The ranges to two anchors fit the far side of the line between them just as well.
        Span<int> anchors = stackalloc int[Math.Min(MirrorAnchors, epoch.Anchors.Length)];
        for (var i = 0; i < anchors.Length; i++)
        {
            anchors[i] = MostHeard(epoch.AnchorOf.AsSpan(0, epoch.Count), anchors[..i]);
            foreach (var other in anchors[..i])
            {
                StartAcross(epoch, centre, epoch.Anchors[anchors[i]], epoch.Anchors[other]);
            }
        }
    }

    private void StartAcross(EpochRanges epoch, in Placement centre, Point3 one, Point3 other)
    {
        var normal = new Point3(one.Y - other.Y, other.X - one.X, 0);
        var scale = 2 / (normal.Dot(normal) + 1e-12);
        for (var i = 0; i < epoch.TagCount; i++)
        {
            var tag = centre.Place(epoch.Tags[i]);
            tags[i] = tag - scale * normal.Dot(tag - one) * normal;
        }

        Start(epoch, Step3ClosedFormPose.Fit<TSpace>(epoch.Tags, tags.AsSpan(0, epoch.TagCount)));
    }

    private void Start(EpochRanges epoch, in Placement placement)
    {
        if (hypotheses.Work < Budget)
        {
            hypotheses.Descend(epoch, placement);
        }
    }

    /// <summary>Best first, tries each explanation with one range more or less.</summary>
    private void Branch(EpochRanges epoch, ref RowSet branched)
    {
        while (hypotheses.Work < 2 * Budget)
        {
            var (next, lowest) = (-1, double.PositiveInfinity);
            for (var i = 0; i < hypotheses.Count; i++)
            {
                if (!branched.Contains(i) && hypotheses[i].Score is var score && score < lowest)
                {
                    (next, lowest) = (i, score);
                }
            }

            if (next < 0)
            {
                return;
            }

            branched.Toggle(next);
            BranchFrom(epoch, hypotheses[next]);
        }
    }

    private void BranchFrom(EpochRanges epoch, Hypothesis parent)
    {
        Hypotheses<TSpace>.Select(epoch, parent.Excluded);
        method.Refinement.Assess(epoch, parent.Fit.Placement, covariance);
        var limit = hypotheses.BestScore + Cover.Window;
        var onlyOne = parent.Excluded.Count == 1 ? RangeModel.FirstBlockedCost : 0;
        int first = -1, second = -1;
        for (var row = 0; row < epoch.Count; row++)
        {
            var (residual, variance) = (method.Refinement.Residuals[row], 1 / epoch.FullWeight[row]);
            var implied = Influence.Of<TSpace>(Influence.SlopeOf<TSpace>(epoch, row, parent.Fit.Placement), covariance).Implied;
            if (parent.Excluded.Contains(row))
            {
                var refund = RangeModel.ExclusionCost(residual, 1 / variance) + onlyOne;
                promising[row] = parent.PlainScore + residual * residual / (variance + implied) - refund < limit;
                continue;
            }

            var saving = residual * residual / Influence.Redundancy(variance, implied);
            savings[row] = saving - RangeModel.Gate(residual);
            promising[row] = parent.Spare > 0 && parent.PlainScore - savings[row] < limit
                && (saving > NotableSaving || implied > NotableLeverage * variance);
            (first, second) = first < 0 || savings[row] > savings[first] ? (row, first)
                : second < 0 || savings[row] > savings[second] ? (first, row) : (first, second);
        }

        // With several blocked ranges no single step reaches the window, so the two steepest are followed while there is hope.
        var hope = parent.Spare > 0 && (parent.Excluded.Count + 1) * RangeModel.BlockedCost < limit;
        foreach (var row in (ReadOnlySpan<int>)[first, second])
        {
            if (row >= 0 && hope && savings[row] > 0)
            {
                promising[row] = false;
                hypotheses.Try(epoch, parent.Fit.Placement, parent.Excluded.Toggled(row));
            }
        }

        for (var row = 0; row < epoch.Count && hypotheses.Work < 2 * Budget; row++)
        {
            if (promising[row])
            {
                hypotheses.Try(epoch, parent.Fit.Placement, parent.Excluded.Toggled(row));
            }
        }
    }
}
