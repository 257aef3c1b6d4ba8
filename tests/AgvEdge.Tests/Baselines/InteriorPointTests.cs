using AgvEdge.Analysis.Baselines;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Baselines;

public sealed class InteriorPointTests
{
    [Fact]
    public void FindsTheLovaszNumberOfThePentagon()
    {
        var edges = Enumerable.Range(0, 5).Select(i => new SdpConstraint([new(i, (i + 1) % 5, 1)], 0));

        Assert.Equal(-Math.Sqrt(5), CheckedOptimum(Matrix<double>.Build.Dense(5, 5, -1), [UnitTrace(5), .. edges]), 1e-8);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(17)]
    public void FindsTheLeastEigenvalue(int n)
    {
        var random = Matrix<double>.Build.Random(n, n, seed: n);
        var cost = (random + random.Transpose()) / n;

        Assert.Equal(LeastEigenvalue(cost), CheckedOptimum(cost, [UnitTrace(n)]), 1e-8);
    }

    [Fact]
    public void DoesNotClaimToSolveAnInfeasibleProgramme() =>
        Assert.True(
            InteriorPoint.Solve(Matrix<double>.Build.DenseIdentity(3), [UnitTrace(3) with { Value = -1 }]).Infeasibility >= 1);

    private static SdpConstraint UnitTrace(int n) => new([.. Enumerable.Range(0, n).Select(i => new SdpTerm(i, i, 1))], 1);

    private static double LeastEigenvalue(Matrix<double> matrix) =>
        matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    /// <summary>Checks the KKT conditions with dense matrices.</summary>
    private static double CheckedOptimum(Matrix<double> cost, SdpConstraint[] constraints)
    {
        var (x, y, s, gap, _) = InteriorPoint.Solve(cost, constraints);
        var slack = cost.Clone();
        foreach (var (constraint, multiplier) in constraints.Zip(y))
        {
            var a = Matrix<double>.Build.DenseOfIndexed(
                x.RowCount, x.RowCount, constraint.Terms.Select(term => (term.Row, term.Column, term.Factor)));
            Assert.Equal(constraint.Value, (a * x).Trace(), 1e-8);
            slack -= multiplier * (a + a.Transpose()) / 2;
        }

        Assert.InRange((slack - s).FrobeniusNorm(), 0, 1e-8);
        Assert.InRange(Math.Min(LeastEigenvalue(x), LeastEigenvalue(s)), -1e-12, 1e-6);
        Assert.InRange((x * s).FrobeniusNorm(), 0, 1e-5);
        Assert.InRange(gap, 0, 1e-8);
        Assert.Equal(gap, (cost * x).Trace() - constraints.Zip(y).Sum(pair => pair.First.Value * pair.Second), 1e-8);
        return (cost * x).Trace();
    }
}
