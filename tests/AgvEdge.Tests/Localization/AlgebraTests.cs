using AgvEdge.Localization;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Localization;

public class AlgebraTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 6, 16, 24];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void SolvesAndInvertsFromTheLowerTriangle(int n)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var a = Math.Pow(10, random.Next(-9, 10)) * Gram(random, n, n + 2);
            var b = CreateMatrix.Dense<double>(n, 1, (_, _) => random.Between(-1, 1));
            double[] x = b.ToRowMajorArray(), inverse = new double[n * n];

            Assert.True(PositiveDefinite.TrySolve(a.LowerTriangle().ToRowMajorArray(), n, x));
            Assert.True(PositiveDefinite.TryInvert(a.LowerTriangle().ToRowMajorArray(), n, inverse));

            Near.Equal(a.Solve(b), CreateMatrix.Dense(n, 1, x), 1e-9, $"seed {seed}");
            Near.Equal(a.Inverse(), CreateMatrix.Dense(n, n, inverse), 1e-9, $"seed {seed}");
            Assert.True(CreateMatrix.Dense(n, n, inverse).IsSymmetric());
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void RefusesWhatIsNotPositiveDefinite(int n)
    {
        var good = Gram(new(n), n, n + 2);
        var smallest = good.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum();
        var identity = CreateMatrix.DenseIdentity<double>(n);
        Matrix<double>[] refused =
            [good - smallest * identity, good - 1.1 * smallest * identity, -good, 0 * good, double.NaN * good];

        Assert.All(refused, a =>
        {
            Assert.False(PositiveDefinite.TrySolve(a.ToRowMajorArray(), n, new double[n]));
            Assert.False(PositiveDefinite.TryInvert(a.ToRowMajorArray(), n, new double[n * n]));
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void EigenpairsMatchMathNet(int n)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var a = seed % 2 == 0 ? Gram(random, n, random.Next(1, n + 1)) : Gram(random, n, n) - Gram(random, n, n);
            a -= seed % 5 == 0 ? CreateMatrix.DenseOfDiagonalVector(a.Diagonal()) : 0 * a;
            double[] values = a.ToRowMajorArray(), vectors = new double[n * n];

            SymmetricEigen.Decompose(values, n, vectors);

            var diagonal = CreateMatrix.DenseDiagonal<double>(n, n, i => values[i * n + i]);
            var columns = CreateMatrix.Dense(n, n, vectors);
            var expected = a.Evd(Symmetricity.Symmetric).D.Diagonal().Order();
            Assert.Equal(expected, diagonal.Diagonal().Order(), (x, y) => Math.Abs(x - y) < 1e-10);
            Near.Equal(a, columns * diagonal * columns.Transpose(), 1e-10, $"seed {seed}");
            Near.Equal(CreateMatrix.DenseIdentity<double>(n), columns * columns.Transpose(), 1e-12, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void PrincipalAxesAreTheSingularVectors(int dimensions)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var points = RandomGeometry.Many(random.Next(4, 12), _ => random.NextPoint(20) + new Point3(100, -50, 3));
            var centre = 1.0 / points.Length * points.Aggregate((a, b) => a + b);
            var svd =
                CreateMatrix.DenseOfRowVectors(points.Select(p => Motion.VectorOf(p - centre).SubVector(0, dimensions))).Svd();
            var normal = Motion.PointOf(svd.VT.Row(dimensions - 1));

            var axes = dimensions == 2 ? PrincipalAxes.Of<Planar>(points) : PrincipalAxes.Of<Spatial>(points);

            Assert.Equal(svd.S[0], Math.Sqrt(axes.MajorSpread), 1e-8);
            Assert.Equal(svd.S[dimensions - 1], Math.Sqrt(axes.NormalSpread), 1e-8);
            Assert.Equal(1, Math.Abs(axes.Major.Dot(Motion.PointOf(svd.VT.Row(0)))), 1e-9);
            Near.Equal(centre - 2 * normal, axes.Mirror(centre + 2 * normal), 1e-8, $"seed {seed}");
        }
    }

    [Fact]
    public void RotationsMatchRodrigues()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var pose = new Pose(random.NextPoint(9), random.Between(-3, 3), random.Between(-1.5, 1.5), random.Between(-3, 3));
            Point3 turn = random.NextPoint(seed % 10 == 0 ? 1e-14 : 1.5), point = random.NextPoint(5);
            var (expected, rotation) = (Motion.Of(pose), pose.Rotation);

            var turned = Rotation.FromVector(turn) * rotation;

            Near.Equal(Motion.Turn(turn) * expected.Rotation, Motion.MatrixOf(turned), 1e-13, $"seed {seed}");
            Near.Equal(expected.Place([point])[0], pose.ToSite(point), 1e-12, $"seed {seed}");
            Near.Equal(point, rotation.ApplyInverse(rotation.Apply(point)), 1e-12, $"seed {seed}");
            Near.Equal(
                new(pose.Roll, pose.Pitch, pose.Yaw), new Point3(rotation.Roll, rotation.Pitch, rotation.Yaw), 1e-12,
                $"seed {seed}");
            Assert.Equal(turn.Length, rotation.AngleTo(turned), 1e-7);
        }
    }

    [Fact]
    public void WrappingKeepsTheDirection()
    {
        for (var angle = -50.0; angle < 50; angle += 0.37)
        {
            Assert.Equal(Math.Atan2(Math.Sin(angle), Math.Cos(angle)), Angle.Wrap(angle), 1e-12);
        }
    }

    [Fact]
    public void ChiSquareQuantilesMatchMathNet()
    {
        Assert.Equal(0.999, ChiSquared.CDF(1, ChiSquare.Line999), 1e-7);
        Assert.Equal(0.999, ChiSquared.CDF(2, ChiSquare.Plane999), 1e-7);
        for (var freedom = 1; freedom <= 256; freedom++)
        {
            Assert.InRange(ChiSquare.Quantile999(freedom) / ChiSquared.InvCDF(freedom, 0.999), 1, 1.031);
        }
    }

    private static Matrix<double> Gram(Random random, int n, int rank)
    {
        var factor = CreateMatrix.Dense<double>(rank, n, (_, _) => random.Between(-1, 1));
        return factor.TransposeThisAndMultiply(factor);
    }
}
