namespace AgvEdge.Analysis.Calibrating;

internal enum RangeTerm
{
    None,
    Slope,
    Curve,
}

/// <summary>What a model has beyond its offsets. The orders are those of the harmonics of the bearing.</summary>
internal readonly record struct Terms(RangeTerm Range, int TagOrders, int AnchorOrders)
{
    public static Terms Offsets => default;

    public static Terms All => new(RangeTerm.Curve, 4, 3);

    /// <summary>The models to choose from, up to this one.</summary>
    public IEnumerable<Terms> Candidates()
    {
        var most = this;
        return
            from range in Enum.GetValues<RangeTerm>()
            from tags in Enumerable.Range(0, 3).Select(step => 2 * step)
            from anchors in Enumerable.Range(0, 4)
            where range <= most.Range && tags <= most.TagOrders && anchors <= most.AnchorOrders
            select new Terms(range, tags, anchors);
    }

    public override string ToString()
    {
        string?[] parts =
        [
            "an offset for each tag and anchor",
            Range switch { RangeTerm.Slope => "a slope with range", RangeTerm.Curve => "a curve with range", _ => null },
            TagOrders > 0 ? $"bearing at each tag to order {TagOrders}" : null,
            AnchorOrders > 0 ? $"bearing at each anchor to order {AnchorOrders}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
