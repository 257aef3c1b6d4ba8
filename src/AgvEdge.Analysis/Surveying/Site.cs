using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>The estimate as it stands. Its unknowns are numbered: each anchor's x and y, then the range offset.</summary>
internal sealed class Site(IReadOnlyList<PlannedAnchor> anchors)
{
    public IReadOnlyList<PlannedAnchor> Anchors => anchors;

    /// <summary>Null for an anchor that has no place yet.</summary>
    public Complex?[] Places { get; } = [.. anchors.Select(anchor => anchor.Place)];

    /// <summary>By how much every range is too long.</summary>
    public double Offset { get; set; }

    public int OffsetColumn => 2 * anchors.Count;

    public IEnumerable<int> Sought => Enumerable.Range(0, anchors.Count).Where(anchor => !anchors[anchor].Known);
}
