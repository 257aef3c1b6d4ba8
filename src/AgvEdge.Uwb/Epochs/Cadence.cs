namespace AgvEdge.Uwb.Epochs;

/// <summary>
/// The usual one of some intervals: the median of the last five, which a lost round or a silence does not move.
/// </summary>
internal sealed class Cadence(double assumed)
{
    private const int Window = 5;

    private readonly double[] intervals = new double[Window];
    private long count;

    public double Period { get; private set; } = assumed;

    /// <summary>Whether enough intervals have been seen for <see cref="Period"/> to be more than a guess.</summary>
    public bool IsKnown => count >= Window;

    public void Add(double interval)
    {
        intervals[count++ % Window] = interval;
        Span<double> sorted = stackalloc double[(int)Math.Min(count, Window)];
        for (var i = 0; i < sorted.Length; i++)
        {
            var place = i;
            for (; place > 0 && sorted[place - 1] > intervals[i]; place--)
            {
                sorted[place] = sorted[place - 1];
            }

            sorted[place] = intervals[i];
        }

        Period = sorted[sorted.Length / 2];
    }
}
