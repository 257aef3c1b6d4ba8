using AgvEdge.Localization;
using AgvEdge.Localization.Method;

namespace AgvEdge.Analysis.Baselines;

/// <summary>Picks an epoch's ranges as the localizer does, so that every method has the same ones to work with.</summary>
internal sealed class EpochLinks(Point3[] anchors, Point3[] tags, LocalizerOptions options)
{
    private readonly EpochRanges epoch = new(anchors, tags, options.Mode == PoseMode.Planar ? options.Height : null);

    public int Dimensions { get; } = options.Mode == PoseMode.Planar ? 2 : 3;

    /// <summary>What the last links' anchors are measured from: their centre, in planar mode at the vehicle's height.</summary>
    public Point3 Origin => epoch.Origin;

    public Link[] Load(ReadOnlySpan<RangeMeasurement> ranges)
    {
        epoch.Load(ranges[..Math.Min(ranges.Length, Localizer.MaxRanges)], options.Sigma);
        var links = new Link[epoch.Count];
        for (var row = 0; row < links.Length; row++)
        {
            links[row] = new(epoch.Tag(row), epoch.Anchor(row), epoch.Metres[row]);
        }

        return links;
    }

    /// <summary>The index, among the ranges last loaded, of a link's range.</summary>
    public int SourceOf(int link) => epoch.Source[link];

    /// <summary>The same number for the links of one tag.</summary>
    public int TagOf(int link) => epoch.TagOf[link];
}
