using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>
/// What one range does to a least-squares pose, to first order: with its row g of the Jacobian and the pose's covariance P,
/// leaving it out moves the pose by −P g r ÷ (σ² − gᵀP g), and saves r² ÷ (σ² − gᵀP g) of χ².
/// </summary>
internal struct Influence
{
    /// <summary>A range that nothing checks has no redundancy at all; this keeps its influence huge but finite.</summary>
    private const double LeastRedundancy = 1e-9;

    /// <summary>P g.</summary>
    public PoseVector Pull;

    /// <summary>gᵀP g: the variance of the distance that the pose implies.</summary>
    public double Implied;

    /// <summary>A row's g.</summary>
    public static PoseVector SlopeOf<TSpace>(EpochRanges epoch, int row, in Placement at)
        where TSpace : struct, ISpace
    {
        var arm = at.Rotation.Apply(epoch.Tag(row));
        var apart = at.Position + arm - epoch.Anchor(row);
        PoseVector slope = default;
        RangeCost<TSpace>.Slope(arm, 1 / (apart.Length + 1e-9) * apart, slope);
        return slope;
    }

    public static Influence Of<TSpace>(in PoseVector slope, ReadOnlySpan<double> covariance)
        where TSpace : struct, ISpace
    {
        var n = TSpace.Unknowns;
        Influence influence = default;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                influence.Pull[i] += covariance[i * n + j] * slope[j];
            }

            influence.Implied += influence.Pull[i] * slope[i];
        }

        return influence;
    }

    /// <summary>The variance of the residual of a range that is in use.</summary>
    public static double Redundancy(double variance, double implied) => Math.Max(variance - implied, LeastRedundancy * variance);

    /// <summary>Lets a cover take in the explanation that this range is blocked as well.</summary>
    /// <param name="pull">P g, of which only the pose's part is read.</param>
    /// <param name="from">How far the explanation that uses the range lies from the cover's centre.</param>
    /// <param name="excess">What that explanation costs more than the best.</param>
    public static void CoverWithout<TSpace>(
        ref Cover cover, ReadOnlySpan<double> pull, double residual, double variance, double implied, in PoseSpread spread,
        (double Metres, double Radians) from, double excess)
        where TSpace : struct, ISpace
    {
        // A detour d moves the pose by P g d ÷ σ², and changes χ² by a d² − 2 b d. Find the longest that the window allows.
        var (a, b) = (Redundancy(variance, implied) / (variance * variance), residual / variance);
        var room = Cover.Reach(excess + RangeModel.BlockedCost);
        if (b * b + a * room > 0 && (b + Math.Sqrt(b * b + a * room)) / a is > 0 and var detour)
        {
            var shift = Math.Min(detour, RangeModel.UsualDetour + 1) / variance;
            var own = Math.Max(room + Math.Max(b, 0) * b / a, 0);
            cover.Widen(
                from.Metres + Math.Sqrt(shift * shift * (pull[0] * pull[0] + pull[1] * pull[1]) + own * spread.Horizontal),
                from.Radians + Math.Sqrt(
                    shift * shift * pull[TSpace.Unknowns - 1] * pull[TSpace.Unknowns - 1] + own * spread.Yaw));
        }
    }
}
