using AgvEdge.Localization;

namespace AgvEdge.Analysis.Baselines;

/// <summary>A range with its two ends: the tag in the vehicle frame, and the anchor.</summary>
internal readonly record struct Link(Point3 Tag, Point3 Anchor, double Metres)
{
    /// <summary>What to divide a squared range's equation by, since its error grows with the range. Never near zero.</summary>
    public double Divisor => Math.Max(Metres, 0.1);

    /// <summary>The squared distance in the space solved for: in planar mode, less the known difference in height.</summary>
    public double Squared(int dimensions) => Metres * Metres - (dimensions == 2 ? (Anchor.Z - Tag.Z) * (Anchor.Z - Tag.Z) : 0);
}
