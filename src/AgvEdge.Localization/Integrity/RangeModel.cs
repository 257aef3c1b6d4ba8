namespace AgvEdge.Localization.Integrity;

/// <summary>
/// What is believed of a range: Gaussian noise, or else a blocked path. Costs are on the scale of χ², which is −2 ln of a
/// likelihood, so an explanation that costs 13.8 more than another is a thousand times less likely.
/// </summary>
internal static class RangeModel
{
    /// <summary>
    /// One range in ten is blocked, and up to some metres too long: 2 ln(0.9 × 4 per m ÷ (0.1 ÷ 3 m)) at σ = 0.1 m.
    /// </summary>
    public const double BlockedCost = 9;

    /// <summary>
    /// What blocks one path tends to block others, so an epoch's first blocked range is the least likely (a beta-binomial law).
    /// </summary>
    public const double FirstBlockedCost = 3;

    /// <summary>In metres. Longer detours grow rarer by a factor of e with each metre.</summary>
    public const double UsualDetour = 3;

    /// <summary>The variance of a detour, in m².</summary>
    public const double DetourVariance = 1;

    /// <summary>No path is shorter than the straight one, so such a range takes a fault of the device or the survey.</summary>
    public const double TooShortCost = 20;

    /// <summary>Devices also give wild values, which may be of any length.</summary>
    private const double WildCost = 15;

    // A first path this many dB under the total power is likely blocked (Decawave APS006), and such ranges scatter twice as much.
    private const double ClearGap = 5, BlockedGap = 10, BlockedVariance = 4;

    public static double Variance(in RangeMeasurement range, double sigma) =>
        range.TotalPower - range.FirstPathPower is { } gap && gap > ClearGap
            ? sigma * sigma * double.Lerp(1, BlockedVariance, Math.Min((gap - ClearGap) / (BlockedGap - ClearGap), 1))
            : sigma * sigma;

    /// <summary>
    /// The cost of leaving out a range that is <paramref name="residual"/> metres longer than the pose implies.
    /// </summary>
    public static double ExclusionCost(double residual, double weight) => residual switch
    {
        < 0 => Math.Min(BlockedCost + weight * residual * residual, TooShortCost),
        _ => Math.Min(BlockedCost + 2 * Math.Max(residual - UsualDetour, 0), WildCost),
    };

    /// <summary>The least χ² that leaving a range out must save.</summary>
    public static double Gate(double residual) => residual < 0 ? TooShortCost : BlockedCost;
}
