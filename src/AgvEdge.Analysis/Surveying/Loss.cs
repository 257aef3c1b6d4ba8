namespace AgvEdge.Analysis.Surveying;

/// <summary>
/// What a residual (measured less predicted) costs. A reflection lengthens a range, so a long one is doubted sooner.
/// </summary>
/// <param name="Scale">In metres.</param>
/// <param name="Sharp">
/// A Gaussian on a floor of outliers, which loses no accuracy but needs a good start; otherwise Cauchy's loss, which pulls from
/// afar.
/// </param>
internal readonly record struct Loss(double Scale, bool Sharp = false)
{
    /// <summary>A negative log-likelihood.</summary>
    public double Cost(double residual)
    {
        var square = residual * residual / (Scale * Scale);
        return Sharp
            ? -Math.Log(Math.Exp(-square / 2) + Floor(residual))
            : Reach(residual) * Math.Log(1 + square / Reach(residual));
    }

    /// <summary>From 1 for a range that fits to 0 for an outlier.</summary>
    public double Weight(double residual)
    {
        var square = residual * residual / (Scale * Scale);
        return 1 / (1 + (Sharp ? Floor(residual) * Math.Exp(square / 2) : square / Reach(residual)));
    }

    // Half weight at 3.0 σ too long and at 3.9 σ too short.
    private static double Floor(double residual) => residual > 0 ? 0.01 : 0.0005;

    private static double Reach(double residual) => residual > 0 ? 1 : 3;
}
