using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Tests.Localization;

/// <summary>Each of the paper's steps against the reference.</summary>
public class StepTests
{
    public static TheoryData<PoseMode> Modes => [PoseMode.Planar, PoseMode.Spatial];

    [Theory]
    [MemberData(nameof(Modes))]
    public void BoundsFollowTheTriangleInequality(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 100, missing: 0.3))
        {
            // Every other epoch has a range so wrong that bounds cross.
            trial.Ranges[0] = trial.Ranges[0] with { Metres = trial.Ranges[0].Metres + 15 * (trial.Seed % 2) };
            var reference = trial.Sqredm();

            var (lower, upper, measured) = trial.Bounds();

            Near.Equal(trial.Block(reference.Lower), lower, 1e-10, trial.Name);
            Near.Equal(trial.Block(reference.Upper), upper, 1e-10, trial.Name);
            Near.Equal(trial.Block(reference.Measured), measured, 1e-10, trial.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void BoundsHoldTheTrueDistances(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 100, missing: 0.4, noise: 0.05))
        {
            var truth = trial.Block(trial.Sqredm().Truth);

            var (lower, upper, _) = trial.Bounds();

            Assert.True((truth - lower).ForAll(gap => gap >= 0) && (upper - truth).ForAll(gap => gap >= 0), trial.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void SubspaceIterationReachesTheFullEigendecomposition(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 40, missing: 0.1))
        {
            var reference = trial.Sqredm();

            Near.Equal(trial.Block(reference.Project(reference.Start)), trial.ProjectStart(iterations: 100), 1e-8, trial.Name);
        }
    }

    /// <summary>
    /// One subspace step a round lags the full eigendecomposition at first, by less than the noise, and catches up.
    /// </summary>
    [Theory]
    [InlineData(PoseMode.Planar, 2, StepTrial.Sigma)]
    [InlineData(PoseMode.Planar, 20, StepTrial.Sigma / 5)]
    [InlineData(PoseMode.Spatial, 2, StepTrial.Sigma)]
    [InlineData(PoseMode.Spatial, 20, StepTrial.Sigma / 5)]
    public void CompletionFollowsSqredm(PoseMode mode, int rounds, double metres)
    {
        static double Apart(Matrix<double> a, Matrix<double> b) =>
            (a.PointwiseSqrt() - b.PointwiseSqrt()).Enumerate().RootMeanSquare();

        var errors = StepTrial.Seeded(mode, 40, missing: 0.3).Select(trial =>
        {
            var reference = trial.Sqredm();
            Matrix<double> ours = trial.Complete(rounds), theirs = trial.Block(reference.Complete(rounds));
            Matrix<double> start = trial.Complete(0), truth = trial.Block(reference.Truth);
            return (Between: Apart(ours, theirs), Ours: Apart(ours, truth),
                Theirs: Apart(theirs, truth), Start: Apart(start, truth));
        }).ToList();

        Assert.InRange(errors.Select(error => error.Between).Median(), 0, metres);
        Assert.InRange(errors.Average(error => error.Ours), 0, 1.05 * errors.Average(error => error.Theirs));
        Assert.InRange(errors.Average(error => error.Ours), 0, 0.8 * errors.Average(error => error.Start));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void CoarseTagsSolveTheLinearProblem(PoseMode mode)
    {
        var compared = 0;
        foreach (var trial in StepTrial.Seeded(mode, 100, missing: 0.2))
        {
            var (tags, flat) = trial.LocateCoarsely();
            if (flat)
            {
                continue;
            }

            // d² − ‖q‖² = −2 qᵀp + ‖p‖², with ‖p‖² as one more unknown.
            var dimensions = trial.Geometry.Dimensions;
            var anchors = trial.Load().Anchors.ToArray().Select(q => Motion.VectorOf(q).SubVector(0, dimensions)).ToList();
            var rows = CreateMatrix.DenseOfRows(anchors.Select(q => (-2 * q).Append(1)));
            foreach (var (i, squared) in trial.Complete(2).EnumerateRowsIndexed())
            {
                var solution = rows.QR().Solve(squared - CreateVector.DenseOfEnumerable(anchors.Select(q => q * q)));
                var expected = Motion.PointOf(solution.SubVector(0, dimensions));
                Near.Equal(expected, dimensions == 2 ? tags[i] with { Z = 0 } : tags[i], 1e-4, trial.Name);
            }

            compared++;
        }

        Assert.InRange(compared, 80, 100);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void RefinedTagsMinimiseTheJointProblem(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 30, missing: 0))
        {
            var (geometry, origin) = (trial.Geometry, trial.Load().Origin);
            var n = geometry.Dimensions;
            var start = Motion.Of(geometry.Truth).Place(geometry.Tags);
            double Apart(Point3[] tags, int i, int k) => Motion.VectorOf(tags[i] - tags[k]).SubVector(0, n).L2Norm();
            var expected = LeastSquares.Minimise(
                start,
                n * start.Length,
                tags => CreateVector.DenseOfEnumerable(trial.Ranges
                    .Select(range => range.Metres - (tags[range.Tag] - geometry.Anchors[range.Anchor]).Length)
                    .Concat(
                        from i in Enumerable.Range(0, tags.Length)
                        from k in Enumerable.Range(0, i)
                        select Math.Sqrt(10) * (Apart(geometry.Tags, i, k) - Apart(tags, i, k)))),
                (tags, step) => [.. tags.Select((tag, i) => tag + Motion.PointOf(step.SubVector(n * i, n)))]);

            var refined = trial.RefineTags([.. start.Select(tag => tag - origin)]);

            Assert.All(refined, (tag, i) => Near.Equal(expected[i], tag + origin, 1e-4, trial.Name));
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void ClosedFormPoseIsTheOneBySvd(PoseMode mode)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var geometry = random.NextGeometry(mode);
            var truth = Motion.Of(geometry.Truth with { Roll = 6 * geometry.Truth.Roll });
            Point3[] onSite = [.. truth.Place(geometry.Tags).Select(tag => tag + random.NextPoint(0.5))];
            var expected = Motion.Procrustes(geometry.Tags, onSite, geometry.Dimensions);

            var fit = mode == PoseMode.Planar
                ? Step3ClosedFormPose.Fit<Planar>(geometry.Tags, onSite)
                : Step3ClosedFormPose.Fit<Spatial>(geometry.Tags, onSite);

            Near.Equal(expected.Rotation, Motion.MatrixOf(fit.Rotation), 1e-4, $"seed {seed}");
            Near.Equal(expected.Position, fit.Position, 1e-4, $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void DerivativesMatchDifferences(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 30, missing: 0.3))
        {
            // Far from the minimum, where the Hessian is not Gauss-Newton's.
            var (reference, placement, n) = (trial.LeastSquares(), trial.Displaced(2), trial.Geometry.Unknowns);
            var at = Motion.Of(placement, trial.Load().Origin);
            Matrix<double> Gradient(Vector<double> about) => LeastSquares.Jacobian(
                step => CreateVector.Dense(1, reference.ChiSquare(at.Moved(about + step)) / 2), n, 1e-4);
            var hessian = LeastSquares.Jacobian(step => Gradient(step).Row(0), n, 1e-4);

            var exact = trial.Cost(placement, exact: true);

            Assert.Equal(1, exact.ChiSquare / reference.ChiSquare(at), 1e-10);
            Near.Equal(-Gradient(CreateVector.Dense<double>(n)), exact.Descent, 1e-6, trial.Name);
            Near.Equal(hessian.LowerTriangle(), exact.Hessian, 1e-5, trial.Name);
            Near.Equal(reference.Information(at).LowerTriangle(), trial.Cost(placement, exact: false).Hessian, 1e-7, trial.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void RefinementReachesTheNearestMinimum(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 60, missing: 0.15))
        {
            var (reference, origin, start) = (trial.LeastSquares(), trial.Load().Origin, trial.Displaced(0.5));
            var expected = reference.Descend(Motion.Of(start, origin));

            var fit = trial.RefinePose(start);

            Assert.True(fit.Converged, trial.Name);
            Assert.InRange(expected.StepTo(Motion.Of(fit.Placement, origin), mode).L2Norm(), 0, 1e-4);
            Assert.Equal(reference.ChiSquare(expected), fit.ChiSquare, 1e-3);
        }
    }
}
