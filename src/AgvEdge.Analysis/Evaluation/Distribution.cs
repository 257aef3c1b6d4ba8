namespace AgvEdge.Analysis.Evaluation;

/// <summary>Sums up non-negative values in constant memory. Quantiles are right to 0.05 %, the rest is exact.</summary>
internal sealed class Distribution
{
    // Bins grow geometrically from Smallest to about 1e10.
    private const double Smallest = 1e-7;
    private const double BinsPerEFold = 1024;
    private const int BinCount = 40_000;

    private readonly long[] bins = new long[BinCount];
    private double sum;
    private double sumOfSquares;
    private double least = double.PositiveInfinity;

    public long Count { get; private set; }

    public double Worst { get; private set; }

    /// <summary>NaN while empty, as are <see cref="Rms"/> and the quantiles.</summary>
    public double Mean => sum / Count;

    public double Rms => Math.Sqrt(sumOfSquares / Count);

    public double Median => Quantile(0.5);

    public void Add(double value)
    {
        Count++;
        sum += value;
        sumOfSquares += value * value;
        (least, Worst) = (Math.Min(least, value), Math.Max(Worst, value));
        bins[(int)Math.Clamp(BinsPerEFold * Math.Log(value / Smallest), 0, BinCount - 1)]++;
    }

    /// <summary>The least value that <paramref name="share"/> of the values do not exceed.</summary>
    public double Quantile(double share)
    {
        if (Count == 0)
        {
            return double.NaN;
        }

        var (bin, below) = (0, bins[0]);
        while (below < share * Count)
        {
            below += bins[++bin];
        }

        return Math.Clamp(Smallest * Math.Exp((bin + 0.5) / BinsPerEFold), least, Worst);
    }
}
