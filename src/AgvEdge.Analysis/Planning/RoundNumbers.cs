namespace AgvEdge.Analysis.Planning;

/// <summary>Ladders of numbers that read well on an axis or in a legend.</summary>
internal static class RoundNumbers
{
    public static IReadOnlyList<double> Coarse { get; } = [1, 2, 5];

    public static IReadOnlyList<double> Fine { get; } = [1, 1.5, 2, 3, 5, 7];

    /// <summary>The rungs, in every decade, from the first that is not under <paramref name="least"/>.</summary>
    public static IEnumerable<double> From(double least, IReadOnlyList<double> rungs) =>
        from decade in Enumerable.Range(-9, 30)
        from rung in rungs
        let value = decade < 0 ? rung / Math.Pow(10, -decade) : rung * Math.Pow(10, decade)
        where value >= least
        select value;
}
