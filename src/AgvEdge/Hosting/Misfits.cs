using MathNet.Numerics.Statistics;

namespace AgvEdge.Hosting;

internal readonly record struct RangeResidual(int Tag, int Anchor, double Metres);

/// <summary>
/// Finds the anchors and tags whose ranges steadily disagree with the others. It takes medians, which a minority of blocked
/// paths does not move, and measures from the anchors' common offset, which is no single anchor's fault.
/// </summary>
/// <param name="sigma">The configured standard deviation of a range.</param>
internal sealed class Misfits(int anchorCount, int tagCount, double sigma)
{
    private const int LeastRanges = 8;

    /// <summary>Among fewer, any one could be the wrong one.</summary>
    private const int LeastAnchors = 4, LeastTags = 2;

    /// <summary>A wrong anchor pulls the pose, and so its neighbours' residuals. It must be this many times further off.</summary>
    private const double Margin = 2;

    /// <summary>Sound devices have biases of up to 0.2 m.</summary>
    private readonly double tolerance = Math.Max(0.2, 2 * sigma);
    private readonly Standing[] anchors = new Standing[anchorCount];
    private readonly Standing[] tags = new Standing[tagCount];

    /// <summary>How many metres off its ranges were when they last stood out; null if it is not held to be wrong.</summary>
    public double? OfAnchor(int anchor) => anchors[anchor].Misfit;

    /// <inheritdoc cref="OfAnchor"/>
    public double? OfTag(int tag) => tags[tag].Misfit;

    /// <param name="stretch">A few seconds of the drive that no earlier call has seen.</param>
    public void Review(RangeResidual[] stretch)
    {
        var (common, byAnchor) = ByAnchor(stretch);
        if (byAnchor.Length < LeastAnchors)
        {
            return;
        }

        // A tag must be off without the worst anchor, and an anchor without a wrong tag. A misplaced tag's residuals have both signs.
        var byTag = Ranked(stretch.Where(r => r.Anchor != byAnchor[0].Index).GroupBy(r => r.Tag, r => Math.Abs(r.Metres - common)));
        if (Judge(byTag, LeastTags, tags) is { } tag)
        {
            byAnchor = ByAnchor(stretch.Where(r => r.Tag != tag)).Levels;
        }

        Judge(byAnchor, LeastAnchors, anchors);
    }

    private static (double Common, Level[] Levels) ByAnchor(IEnumerable<RangeResidual> stretch)
    {
        var medians = Ranked(stretch.GroupBy(r => r.Anchor, r => r.Metres));
        var common = medians.Select(level => level.Metres).Median();

        // An anchor that fits is not off, however far off the others are together.
        return (common, [.. medians
            .Select(level => level with { Metres = Math.Min(Math.Abs(level.Metres), Math.Abs(level.Metres - common)) })
            .OrderByDescending(level => level.Metres)]);
    }

    private static Level[] Ranked(IEnumerable<IGrouping<int, double>> groups) => [.. groups
        .Where(group => group.Count() >= LeastRanges)
        .Select(group => new Level(group.Key, group.Median()))
        .OrderByDescending(level => level.Metres)];

    /// <returns>The one that stands out, if any.</returns>
    private int? Judge(Level[] levels, int least, Standing[] standings)
    {
        if (levels.Length < least)
        {
            return null;
        }

        foreach (var level in levels.Where(level => level.Metres < tolerance / 2))
        {
            standings[level.Index] = standings[level.Index].Fitting();
        }

        var worst = levels[0];
        if (worst.Metres <= Math.Max(tolerance, Margin * levels[1].Metres))
        {
            return null;
        }

        standings[worst.Index] = standings[worst.Index].Off(worst.Metres);
        return worst.Index;
    }

    private readonly record struct Level(int Index, double Metres);

    private readonly record struct Standing(int Strikes, double? Misfit)
    {
        private const int ToName = 3;

        /// <summary>A moved anchor fits for as long as the vehicle sees it at right angles to the move, so it is cleared slowly.</summary>
        private const int ToClear = 30;

        public Standing Off(double metres) => Misfit is not null || Strikes + 1 >= ToName ? new(ToClear, metres) : new(Strikes + 1, null);

        public Standing Fitting() => Strikes > 1 ? this with { Strikes = Strikes - 1 } : default;
    }
}
