namespace AgvEdge.Localization.Integrity;

/// <summary>Raises σ while the ranges are plainly noisier than configured. Otherwise it leaves no trace in any pose.</summary>
internal sealed class NoiseMonitor(double sigma)
{
    /// <summary>In ranges.</summary>
    private const double Memory = 300;

    // As factors on the configured variance. The gap between the first two keeps the verdict from flickering.
    private const double Plainly = 1.5, NoLonger = 1.25, Most = 100;

    /// <summary>The excess must also be this many of its own standard deviations.</summary>
    private const double Significance = 5;

    private readonly double configured = sigma;
    private double squares;
    private double spare;

    public double Sigma { get; private set; } = sigma;

    /// <param name="chiSquare">Of the ranges used, weighted by the present <see cref="Sigma"/>.</param>
    /// <param name="expected">Its mean if that is right.</param>
    public void Add(double chiSquare, double expected)
    {
        if (!(expected > 0 && chiSquare >= 0))
        {
            return;
        }

        // No single epoch may decide.
        var kept = Memory / (Memory + expected);
        squares = kept * squares + Math.Min(chiSquare, 6 * expected + 6) * Sigma * Sigma;
        spare = kept * spare + expected;

        var inflation = squares / spare / (configured * configured);
        var doubt = Math.Sqrt(2 / spare);
        var noisy = Sigma > configured
            ? inflation > NoLonger
            : inflation > Math.Max(Plainly, 1 + Significance * doubt + 10 / spare);
        Sigma = noisy ? configured * Math.Sqrt(Math.Min(inflation * (1 + doubt), Most)) : configured;
    }
}
