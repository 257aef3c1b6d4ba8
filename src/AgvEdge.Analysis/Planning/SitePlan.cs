using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Planning;

/// <summary>A site and a level vehicle as they are meant to be built.</summary>
/// <param name="Options">Gives the height, σ and the alert limits.</param>
internal sealed record SitePlan(IReadOnlyList<NamedPoint> Anchors, IReadOnlyList<NamedPoint> Tags, LocalizerOptions Options)
{
    public const double DefaultReach = 50;

    public IReadOnlyList<Box> Obstacles { get; init; } = [];

    /// <summary>In the vehicle frame.</summary>
    public Box? Load { get; init; }

    /// <summary>The longest range that the radios give, in metres.</summary>
    public double Reach { get; init; } = DefaultReach;

    /// <summary>What is allowed, but hardly meant.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var anchor in Anchors.Where(anchor => Obstacles.Any(box => box.Blocks(anchor.Position, anchor.Position))))
        {
            yield return $"anchor {UserText.Quote(anchor.Id)} is inside an obstacle, so no tag sees it. Move it, or shrink the box.";
        }

        foreach (var tag in Tags.Where(tag => Load?.Blocks(tag.Position, tag.Position) == true))
        {
            yield return $"tag {UserText.Quote(tag.Id)} is inside the load, so it sees no anchor. Move it, or shrink the load.";
        }

        if (Anchors.All(anchor => Math.Abs(anchor.Position.Z - Options.Height) > Reach))
        {
            yield return "every anchor is further above or below the vehicle than the radios reach. Check the vehicle's height.";
        }

        if (Options.Mode == PoseMode.Spatial)
        {
            yield return "the map is for planar mode. In spatial mode the errors are larger, and fewer poses are ok.";
        }
    }
}
