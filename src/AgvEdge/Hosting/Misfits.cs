using MathNet.Numerics.Statistics;

namespace AgvEdge.Hosting;

/// <summary>
/// Finds the anchors and tags whose ranges steadily disagree with the others. It takes medians, which a minority of blocked
/// paths does not move, and measures from the anchors' common offset, which is no single anchor's fault.
/// </summary>
/// <param name="sigma">The configured standard deviation of a range.</param>
internal sealed class Misfits(int anchorCount, int tagCount, double sigma)
{
    private const int LeastRanges = 8;

    /// <summary>Among fewer, any one could be the wrong one.</summary>
    private const int LeastAnchors = 4;

    /// <summary>
    /// A wrong anchor pulls the pose, and so its neighbours' residuals. It must be this many times further off.
    /// </summary>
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
        var (byAnchor, fit) = (ByAnchor(stretch), new OffsetFit(stretch));
        if (byAnchor.Length < LeastAnchors)
        {
            return;
        }

        Acquit(byAnchor, anchors);
        Acquit(Medians(stretch.GroupBy(r => r.Tag, r => r.Metres)), tags);
        var worst = byAnchor[0];
        var standsOut = worst.Metres > Math.Max(tolerance, Margin * byAnchor[1].Metres);
        if (!fit.Suffices)
        {
            return;
        }

        // The blame goes to whatever explains the residuals clearly best.
        var common = fit.On(_ => true).Left;
        var byTag = tags.Select((_, tag) => fit.On(r => r.Tag == tag)).Index().OrderBy(tag => tag.Item.Left).ToArray();
        var (suspect, (offset, left)) = byTag[0];
        if (standsOut && Margin * fit.On(r => r.Anchor == worst.Index).Left < Math.Min(common, left))
        {
            anchors[worst.Index] = anchors[worst.Index].Off(worst.Metres);
        }
        else if (Math.Abs(offset) > tolerance && Margin * left < byAnchor
            .Select(anchor => fit.On(r => r.Anchor == anchor.Index).Left)
            .Concat(byTag.Skip(1).Select(tag => tag.Item.Left))
            .Append(common)
            .Min())
        {
            tags[suspect] = tags[suspect].Off(Math.Abs(offset));
        }
    }

    /// <summary>The worst first.</summary>
    private static Level[] ByAnchor(RangeResidual[] stretch)
    {
        var medians = Medians(stretch.GroupBy(r => r.Anchor, r => r.Metres));
        var common = medians.Select(level => level.Metres).Median();

        // An anchor that fits is not off, however far off the others are together.
        return [.. medians
            .Select(level => level with { Metres = Math.Min(Math.Abs(level.Metres), Math.Abs(level.Metres - common)) })
            .OrderByDescending(level => level.Metres)];
    }

    private static Level[] Medians(IEnumerable<IGrouping<int, double>> groups) =>
        [.. groups.Where(group => group.Count() >= LeastRanges).Select(group => new Level(group.Key, group.Median()))];

    private void Acquit(Level[] levels, Standing[] standings)
    {
        foreach (var level in levels.Where(level => Math.Abs(level.Metres) < tolerance / 2))
        {
            standings[level.Index] = standings[level.Index].Fitting();
        }
    }

    private readonly record struct Level(int Index, double Metres);

    private readonly record struct Standing(int Strikes, double? Misfit)
    {
        private const int ToName = 3;

        /// <summary>
        /// A moved anchor fits for as long as the vehicle sees it at right angles to the move, so it is cleared slowly.
        /// </summary>
        private const int ToClear = 30;

        public Standing Off(double metres) =>
            Misfit is not null || Strikes + 1 >= ToName ? new(ToClear, metres) : new(Strikes + 1, null);

        public Standing Fitting() => Strikes > 1 ? this with { Strikes = Strikes - 1 } : default;
    }
}
