using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace AgvEdge.Tests.Localization.Reference;

/// <summary>
/// Step 1 on whole matrices, with a full eigendecomposition and an exact root in every round. Nodes are the anchors and
/// then the tags, each in the order first heard.
/// </summary>
internal sealed class Sqredm
{
    private readonly int dimensions, nodes;

    public Sqredm(Geometry geometry, RangeMeasurement[] ranges, double sigma)
    {
        var anchors = ranges.Select(range => range.Anchor).Distinct().ToList();
        var tags = ranges.Select(range => range.Tag).Distinct().ToList();
        var onSite = Motion.Of(geometry.Truth).Place(geometry.Tags);
        Point3[] points = [.. anchors.Select(anchor => geometry.Anchors[anchor]), .. tags.Select(tag => onSite[tag])];
        (dimensions, nodes, Anchors) = (geometry.Dimensions, points.Length, anchors.Count);
        var apart = CreateMatrix.Dense<double>(
            nodes, nodes, (i, j) => Motion.VectorOf(points[i] - points[j]).SubVector(0, dimensions).L2Norm());
        Truth = apart.PointwisePower(2);
        (Lower, Upper, Measured) = (Truth.Clone(), Truth.Clone(), apart.Map(_ => -1.0, Zeros.Include));
        foreach (var range in ranges)
        {
            int i = Anchors + tags.IndexOf(range.Tag), j = anchors.IndexOf(range.Anchor);
            var height = dimensions == 2 ? points[i].Z - points[j].Z : 0;
            double Flat(double slant) => Math.Max(slant * slant - height * height, 0);
            Measured[i, j] = Measured[j, i] = Math.Sqrt(Flat(range.Metres));
            Box(i, j, Flat(Math.Max(range.Metres - 3 * sigma, 0)), Flat(range.Metres + 3 * sigma));
        }

        foreach (var (i, j) in Block.Where(entry => Measured[entry.Tag, entry.Anchor] < 0))
        {
            var hearers = Enumerable.Range(Anchors, tags.Count).Where(k => Measured[k, j] >= 0).ToList();
            var lower = Math.Max(hearers.Max(k => Math.Sqrt(Lower[k, j]) - apart[i, k]), 0);
            var upper = hearers.Min(k => Math.Sqrt(Upper[k, j]) + apart[i, k]);
            Box(i, j, lower * lower, upper * upper);
        }
    }

    public int Anchors { get; }

    public Matrix<double> Truth { get; }

    public Matrix<double> Lower { get; }

    public Matrix<double> Upper { get; }

    /// <summary>Not squared; −1 where there is no range.</summary>
    public Matrix<double> Measured { get; }

    public Matrix<double> Start => (Lower + Upper) / 2;

    public IEnumerable<(int Tag, int Anchor)> Block =>
        from tag in Enumerable.Range(Anchors, nodes - Anchors) from anchor in Enumerable.Range(0, Anchors) select (tag, anchor);

    /// <summary>D + G − G₊.</summary>
    public Matrix<double> Project(Matrix<double> squared)
    {
        var centring = CreateMatrix.DenseIdentity<double>(nodes) - 1.0 / nodes;
        var gram = -centring * squared * centring;
        var eigen = ((gram + gram.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var projected = squared + gram;
        foreach (var k in Enumerable.Range(0, nodes).OrderByDescending(k => eigen.D[k, k]).Take(dimensions))
        {
            projected -= Math.Max(eigen.D[k, k], 0) * eigen.EigenVectors.Column(k).OuterProduct(eigen.EigenVectors.Column(k));
        }

        return projected;
    }

    public Matrix<double> Complete(int rounds)
    {
        var scale = Upper.Enumerate().Max();
        var rho = Math.Sqrt(nodes);
        var squared = Start / scale;
        for (var round = 0; round < rounds; round++)
        {
            var projected = Project(squared);
            foreach (var (i, j) in Block)
            {
                double entry = projected[i, j], delta = Measured[i, j] / Math.Sqrt(scale);
                var next = delta < 0 ? entry : Math.Pow(PositiveRoot(entry - 1 / rho, delta / rho), 2);
                squared[i, j] = squared[j, i] = Math.Clamp(next, Lower[i, j] / scale, Upper[i, j] / scale);
            }
        }

        return scale * squared;
    }

    /// <summary>Of s³ − p s − q.</summary>
    private static double PositiveRoot(double p, double q) =>
        q > 0 ? Bisection.FindRoot(s => s * s * s - p * s - q, 0, 10, 1e-12) : Math.Sqrt(Math.Max(p, 0));

    private void Box(int i, int j, double one, double other)
    {
        Lower[i, j] = Lower[j, i] = Math.Min(one, other);
        Upper[i, j] = Upper[j, i] = Math.Max(one, other);
    }
}
