using AgvEdge.Localization;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Localization;

public class AccuracyTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(PoseMode.Planar, 0.1)]
    [InlineData(PoseMode.Planar, 0.5)]
    [InlineData(PoseMode.Spatial, 0.1)]
    [InlineData(PoseMode.Spatial, 0.5)]
    public void ThePapersScenesReachTheCramerRaoBound(PoseMode mode, double sigma)
    {
        var geometry = Geometry.Paper(mode);
        var bound = new LeastSquares(geometry, geometry.Exact(), sigma).CramerRaoBound();

        var errors = MonteCarlo(geometry, sigma, 2000).Select(run => run.Error).ToList();

        var n = geometry.Dimensions;
        var metres = errors.Select(error => error.SubVector(0, n).L2Norm()).RootMeanSquare();
        var radians = errors.Select(error => error.SubVector(n, error.Count - n).L2Norm()).RootMeanSquare();
        output.WriteLine($"RMSE {metres:F4} m and {radians:F5} rad; bound {bound.Metres:F4} m and {bound.Radians:F5} rad");
        Assert.InRange(metres / bound.Metres, 0.9, 1.1);
        Assert.InRange(radians / bound.Radians, 0.9, 1.1);
    }

    [Theory]
    [InlineData(PoseMode.Planar)]
    [InlineData(PoseMode.Spatial)]
    public void CovarianceAndBoundsDescribeTheScatter(PoseMode mode)
    {
        var geometry = new Random(1).NextGeometry(mode, missing: 0.2);
        geometry = mode == PoseMode.Planar ? geometry : geometry with { Truth = geometry.Truth with { Pitch = 0.9 } };
        var n = geometry.Unknowns;

        var runs = MonteCarlo(geometry, 0.05, 4000);

        // Whitened errors scatter as the identity; 4,000 runs know each entry to about 0.02.
        var scatter = runs
            .Select(run => run.Covariance.Cholesky().Factor.Solve(run.Error))
            .Aggregate(CreateMatrix.Dense<double>(n, n), (sum, white) => sum + white.OuterProduct(white) / runs.Length);
        Assert.All((scatter - CreateMatrix.DenseIdentity<double>(n)).Enumerate(), entry => Assert.InRange(entry, -0.08, 0.08));
        Assert.InRange(runs.Count(run => run.Error.SubVector(0, 2).L2Norm() > run.Estimate.Bound), 0, 10);
        var headings = runs.Select(run => Angle.Wrap(run.Estimate.Pose.Yaw - geometry.Truth.Yaw) / run.Estimate.YawBound);
        Assert.InRange(headings.RootMeanSquare() * Math.Sqrt(ChiSquare.Line999), 0.95, 1.05);
    }

    [Theory]
    [MemberData(nameof(StepTests.Modes), MemberType = typeof(StepTests))]
    public void CovarianceBoundAndResidualsAreThoseOfThePose(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 50, missing: 0.2))
        {
            var (localizer, reference, n) = (trial.Geometry.CreateLocalizer(), trial.LeastSquares(), trial.Geometry.Unknowns);

            var estimate = localizer.Locate(0, trial.Ranges);

            var at = Motion.Of(estimate.Pose);
            var covariance = reference.Information(at).Inverse();
            Near.Equal(covariance, CreateMatrix.Dense(n, n, localizer.Covariance.ToArray()), 1e-6, trial.Name);
            Assert.Equal(Math.Sqrt(-2 * Math.Log(0.001) * covariance.SubMatrix(0, 2, 0, 2).L2Norm()), estimate.Bound, 1e-5);
            Assert.Equal(
                StepTrial.Sigma * reference.Residuals(at),
                localizer.Outcomes.ToArray().Select(outcome => outcome.Residual.Value),
                (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Theory]
    [InlineData(PoseMode.Planar, 0, 100, 0)]
    [InlineData(PoseMode.Planar, 0.4, 200, 2)]
    [InlineData(PoseMode.Spatial, 0, 40, 0)]
    [InlineData(PoseMode.Spatial, 0.3, 100, 2)]
    public void FindsTheMinimumThatManyStartsFind(PoseMode mode, double missing, int count, int mostMisses)
    {
        var misses = StepTrial.Seeded(mode, count, missing).Where(trial =>
        {
            var reference = trial.LeastSquares();
            var estimate = trial.Geometry.CreateLocalizer().Locate(0, trial.Ranges);
            return estimate.State != PoseState.Ok
                || !(reference.ChiSquare(Motion.Of(estimate.Pose)) < reference.ChiSquare(reference.Global(new(trial.Seed), 4)) + 1e-3);
        }).Select(trial => trial.Seed).ToList();

        output.WriteLine($"Missed {misses.Count} of {count}");
        Assert.True(misses.Count <= mostMisses, $"seeds {string.Join(", ", misses)}");
    }

    private static (PoseEstimate Estimate, Vector<double> Error, Matrix<double> Covariance)[] MonteCarlo(
        Geometry geometry, double sigma, int runs)
    {
        var (random, localizer, truth, n) =
            (new Random(7), geometry.CreateLocalizer(sigma), Motion.Of(geometry.Truth), geometry.Unknowns);
        return RandomGeometry.Many(runs, run =>
        {
            var estimate = localizer.Locate(0, geometry.Measure(random, sigma));
            Assert.True(estimate.State == PoseState.Ok, $"run {run}: {estimate.Reason}");
            var error = truth.StepTo(Motion.Of(estimate.Pose), geometry.Mode);
            return (estimate, error, CreateMatrix.Dense(n, n, localizer.Covariance.ToArray()));
        });
    }
}
