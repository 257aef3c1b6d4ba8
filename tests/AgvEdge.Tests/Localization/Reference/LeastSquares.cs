using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Localization.Reference;

/// <summary>The maximum-likelihood pose and its bound, with every derivative taken by differences.</summary>
internal sealed class LeastSquares(Geometry geometry, RangeMeasurement[] ranges, double sigma)
{
    /// <summary>Levenberg's method on any residuals.</summary>
    public static T Minimise<T>(T start, int unknowns, Func<T, Vector<double>> residuals, Func<T, Vector<double>, T> move)
    {
        var (at, damping) = (start, 1e-3);
        for (var round = 0; round < 300; round++)
        {
            var here = residuals(at);
            var slope = Jacobian(step => residuals(move(at, step)), unknowns);
            var normal = slope.TransposeThisAndMultiply(slope) + damping * CreateMatrix.DenseIdentity<double>(unknowns);
            var change = normal.Solve(-slope.TransposeThisAndMultiply(here));
            if (change.L2Norm() < 1e-7)
            {
                break;
            }

            var trial = move(at, change);
            (at, damping) = residuals(trial).L2Norm() < here.L2Norm() ? (trial, damping / 5) : (at, damping * 20);
        }

        return at;
    }

    /// <summary>At zero, by central differences.</summary>
    public static Matrix<double> Jacobian(Func<Vector<double>, Vector<double>> function, int unknowns, double width = 1e-5) =>
        CreateMatrix.DenseOfColumnVectors(RandomGeometry.Many(unknowns, column =>
        {
            var step = CreateVector.Dense<double>(unknowns, i => i == column ? width : 0);
            return (function(step) - function(-step)) / (2 * width);
        }));

    /// <summary>In units of σ.</summary>
    public Vector<double> Residuals(Motion at)
    {
        var tags = at.Place(geometry.Tags);
        return CreateVector.DenseOfEnumerable(
            ranges.Select(range => (range.Metres - (tags[range.Tag] - geometry.Anchors[range.Anchor]).Length) / sigma));
    }

    public double ChiSquare(Motion at) => Math.Pow(Residuals(at).L2Norm(), 2);

    public Motion Descend(Motion start) => Minimise(start, geometry.Unknowns, Residuals, (at, step) => at.Moved(step));

    /// <summary>The best minimum reached from the truth and from level poses all over the hall.</summary>
    public Motion Global(Random random, int starts)
    {
        var truth = geometry.Truth;
        return RandomGeometry
            .Many(starts, i => new Pose(truth.Position + random.NextPoint(20) with { Z = 0 }, 0, 0, Math.Tau * i / starts))
            .Append(truth)
            .Select(start => Descend(Motion.Of(start)))
            .MinBy(ChiSquare);
    }

    /// <summary>Fisher's information GᵀG/σ².</summary>
    public Matrix<double> Information(Motion at)
    {
        var slope = Jacobian(step => Residuals(at.Moved(step)), geometry.Unknowns);
        return slope.TransposeThisAndMultiply(slope);
    }

    /// <summary>The least root-mean-square errors that an unbiased estimate can have.</summary>
    public (double Metres, double Radians) CramerRaoBound()
    {
        var variances = Information(Motion.Of(geometry.Truth)).Inverse().Diagonal();
        return (Math.Sqrt(variances.Take(geometry.Dimensions).Sum()), Math.Sqrt(variances.Skip(geometry.Dimensions).Sum()));
    }
}
