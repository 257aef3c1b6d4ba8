using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>One explanation of an epoch: a local minimum, and the ranges left out for it.</summary>
/// <param name="Penalty">What the ranges left out cost, and the pose itself if it is an odd one.</param>
/// <param name="Spare">The ranges used, less the unknowns.</param>
internal readonly record struct Hypothesis(Fit Fit, RowSet Excluded, double Penalty, int Spare)
{
    /// <summary>The cost of supposing that σ is too small at all. Each doubling of σ then costs 2.8 more.</summary>
    private const double NoisierCost = 8;

    private const double MostInflation = 100;

    /// <summary>The factor on the variances that would explain the residuals best.</summary>
    public double Inflation { get; } = Math.Clamp(Fit.ChiSquare / (Math.Max(Spare, 0) + 2), 1, MostInflation);

    /// <summary>The cost if σ is right.</summary>
    public double PlainScore => Fit.ChiSquare + Penalty;

    /// <summary>The cost if all ranges are noisier than σ says.</summary>
    public double NoisyScore =>
        Fit.ChiSquare / Inflation + (Math.Max(Spare, 0) + 2) * Math.Log(Inflation) + NoisierCost + Penalty;

    public double Score => Inflation > 1 ? Math.Min(PlainScore, NoisyScore) : PlainScore;
}
