using AgvEdge.Localization;

namespace AgvEdge.Hosting;

/// <summary>Sums over one anchor's or tag's ranges, weighted by their age, as they stood when it was last heard.</summary>
internal readonly record struct RangeTally(
    double? Heard, double Ranges, double Rejected, RangeTally.Sum Used, RangeTally.Sum Left)
{
    // A range's weight falls to 1/e in this many seconds.
    private const double Memory = 5;

    /// <summary>Of the greater part: a few blocked ranges do not hide sound ones, nor the reverse.</summary>
    public double? Residual => (Left.Count > Used.Count ? Left : Used) is { Count: >= 1 } most ? most.Metres / most.Count : null;

    public double? RejectedShare => Heard is null ? null : Rejected / Ranges;

    public RangeTally With(double time, RangeOutcome outcome)
    {
        var kept = Kept(time);
        return new(
            Math.Max(time, Heard ?? time),
            kept * Ranges + 1,
            kept * Rejected + (outcome.Used ? 0 : 1),
            Used.With(kept, outcome.Used ? outcome.Residual : null),
            Left.With(kept, outcome.Used ? null : outcome.Residual));
    }

    /// <summary>Ranges a second. The divisor is what the weights add up to if one has come each second since the start.</summary>
    public double Rate(double start, double now) =>
        Kept(now) * Ranges / (Memory * (1 - Math.Exp(-Math.Max(now - start, 1) / Memory)));

    private double Kept(double now) => Heard is { } heard ? Math.Exp(Math.Min(0, heard - now) / Memory) : 0;

    /// <summary>Of residuals.</summary>
    internal readonly record struct Sum(double Count, double Metres)
    {
        public Sum With(double kept, double? residual) =>
            new(kept * Count + (residual is null ? 0 : 1), kept * Metres + (residual ?? 0));
    }
}
