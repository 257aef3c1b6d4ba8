using AgvEdge.Localization.Integrity;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// The rivals of a track's last update. They matter where the prediction was too vague to say which range is blocked.
/// </summary>
internal static class TrackCover<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>Below this share of its variance a range moves the track by less than the bound allows anyway.</summary>
    private const double NotableLeverage = 0.2;

    public static void Widen(ref Cover cover, ReadOnlySpan<RangeRow> rows, in PoseSpread spread)
    {
        foreach (ref readonly var row in rows)
        {
            if (row.Implied < NotableLeverage * row.Variance)
            {
                continue;
            }

            if (row.Used)
            {
                Influence.CoverWithout<TSpace>(ref cover, row.Pull, row.Residual, row.Variance, row.Implied, spread, default, 0);
            }
            else
            {
                CoverSwaps(ref cover, rows, row, spread);
            }
        }
    }

    /// <summary>The range that was left out may be the good one, and another the blocked one.</summary>
    private static void CoverSwaps(ref Cover cover, ReadOnlySpan<RangeRow> rows, in RangeRow left, in PoseSpread spread)
    {
        var inverse = 1 / (left.Variance + left.Implied);
        var (gain, excess) = (left.Residual * inverse, left.Residual * left.Residual * inverse - RangeModel.Gate(left.Residual));
        cover.Add(
            Math.Abs(gain) * double.Hypot(left.Pull[0], left.Pull[1]), Math.Abs(gain * left.Pull[TSpace.Unknowns - 1]), spread,
            excess);
        foreach (ref readonly var other in rows)
        {
            var coupling = States<TSpace>.Dot(other.Slope, left.Pull);
            var residual = other.Residual - coupling * gain;
            var redundancy = Influence.Redundancy(other.Variance, other.Implied - coupling * coupling * inverse);
            var swapped = excess + RangeModel.Gate(residual) - residual * residual / redundancy;
            if (other.Used && swapped < Cover.Window)
            {
                State pull = other.Pull, shift = default;
                States<TSpace>.AddScaled(ref pull, -coupling * inverse, left.Pull);
                States<TSpace>.AddScaled(ref shift, gain, left.Pull);
                States<TSpace>.AddScaled(ref shift, -residual / redundancy, pull);
                var turn = TSpace.Unknowns - 1;
                var wider = new PoseSpread(
                    spread.Horizontal + (pull[0] * pull[0] + pull[1] * pull[1]) / redundancy,
                    spread.Yaw + pull[turn] * pull[turn] / redundancy);
                cover.Add(double.Hypot(shift[0], shift[1]), Math.Abs(shift[turn]), wider, swapped);
            }
        }
    }
}
