using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

internal static class CramerRao
{
    /// <summary>
    /// The least covariance of an unbiased pose from the ranges of <paramref name="pairs"/>: σ²(GᵀG)⁻¹ over x, y and yaw,
    /// or over the position and small turns about the site's axes. Null if those ranges leave the pose open.
    /// </summary>
    public static Matrix<double>? Covariance(
        Point3[] anchors, Point3[] tags, Pose pose, IEnumerable<(int Tag, int Anchor)> pairs, double sigma, PoseMode mode)
    {
        var links = pairs.Select(pair => new Link(tags[pair.Tag], anchors[pair.Anchor], Metres: 0));
        return new Linearisation(links, pose, mode).Covariance(sigma);
    }
}
