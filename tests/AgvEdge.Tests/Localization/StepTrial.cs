using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Localization;

/// <summary>One random epoch, and the solver's steps run on it singly. Tables have a row a tag and a column an anchor.</summary>
internal abstract class StepTrial
{
    public const double Sigma = 0.1;

    public int Seed { get; private set; }

    public Geometry Geometry { get; private set; }

    public RangeMeasurement[] Ranges { get; private set; }

    public string Name => $"seed {Seed}";

    public static IEnumerable<StepTrial> Seeded(PoseMode mode, int count, double missing, double noise = Sigma)
    {
        for (var seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            StepTrial trial = mode == PoseMode.Planar ? new In<Planar>() : new In<Spatial>();
            (trial.Seed, trial.Geometry) = (seed, random.NextGeometry(mode, missing));
            trial.Ranges = trial.Geometry.Measure(random, noise);
            yield return trial;
        }
    }

    public EpochRanges Load() => Geometry.Load(Ranges, Sigma);

    public Sqredm Sqredm() => new(Geometry, Ranges, Sigma);

    public LeastSquares LeastSquares() => new(Geometry, Ranges, Sigma);

    public Matrix<double> Block(Matrix<double> whole)
    {
        var epoch = Load();
        return whole.SubMatrix(epoch.Anchors.Length, epoch.TagCount, 0, epoch.Anchors.Length);
    }

    /// <summary>The truth, about this many metres off and a third as many radians.</summary>
    public Placement Displaced(double by)
    {
        var random = new Random(Seed);
        Point3 shift = random.NextPoint(by), turn = random.NextPoint(by / 3);
        (shift, turn) = Geometry.Mode == PoseMode.Planar ? (shift with { Z = 0 }, new Point3(0, 0, turn.Z)) : (shift, turn);
        return new(Geometry.Truth.Position + shift - Load().Origin, Rotation.FromVector(turn) * Geometry.Truth.Rotation);
    }

    public abstract (Matrix<double> Lower, Matrix<double> Upper, Matrix<double> Measured) Bounds();

    public abstract Matrix<double> ProjectStart(int iterations);

    public abstract Matrix<double> Complete(int rounds);

    public abstract (Point3[] Tags, bool Flat) LocateCoarsely();

    public abstract Point3[] RefineTags(Point3[] tags);

    public abstract (double ChiSquare, Matrix<double> Descent, Matrix<double> Hessian) Cost(Placement at, bool exact);

    public abstract Fit RefinePose(Placement start);

    private sealed class In<TSpace> : StepTrial
        where TSpace : struct, ISpace
    {
        public override (Matrix<double> Lower, Matrix<double> Upper, Matrix<double> Measured) Bounds()
        {
            var bounds = Estimate();
            return (Table(bounds.Lower), Table(bounds.Upper), Table(bounds.Measured));
        }

        public override Matrix<double> ProjectStart(int iterations)
        {
            var (projection, start) = (new GramProjection<TSpace>(), Squared(0));
            projection.Start(Load(), Estimate().BetweenTags);
            for (var i = 0; i < iterations; i++)
            {
                projection.Update(start);
            }

            return Table((tag, anchor) => projection.Projected(tag, anchor - anchor % Lanes.Width)[anchor % Lanes.Width]);
        }

        public override Matrix<double> Complete(int rounds) => Table(Squared(rounds));

        public override (Point3[] Tags, bool Flat) LocateCoarsely()
        {
            var epoch = Load();
            var tags = new Point3[epoch.TagCount];
            return (tags, Step2CoarseTags<TSpace>.Locate(epoch, PrincipalAxes.Of<TSpace>(epoch.Anchors), Squared(2), tags));
        }

        public override Point3[] RefineTags(Point3[] tags)
        {
            new Step2TagLocalization<TSpace>().Refine(Load(), Estimate(), tags, 1e-8, 500);
            return tags;
        }

        public override (double ChiSquare, Matrix<double> Descent, Matrix<double> Hessian) Cost(Placement at, bool exact)
        {
            var (cost, n) = (default(RangeCost<TSpace>), TSpace.Unknowns);
            cost.Evaluate(Load(), at, exact, new double[EpochRanges.Capacity]);
            return (
                cost.ChiSquare,
                CreateMatrix.Dense<double>(1, n, (_, j) => cost.Descent[j]),
                CreateMatrix.Dense<double>(n, n, (i, j) => j <= i ? cost.Hessian[i * n + j] : 0));
        }

        public override Fit RefinePose(Placement start) => new Step3PoseRefinement<TSpace>().Refine(Load(), start);

        private Step1DistanceBounds<TSpace> Estimate()
        {
            var bounds = new Step1DistanceBounds<TSpace>();
            bounds.Estimate(Load(), Sigma);
            return bounds;
        }

        private double[] Squared(int rounds)
        {
            var (epoch, bounds, completion) = (Load(), Estimate(), new Step1EdmCompletion<TSpace>());
            completion.Start(epoch, bounds);
            completion.Complete(epoch, bounds, rounds);
            return completion.Squared;
        }

        private Matrix<double> Table(double[] values) =>
            Table((tag, anchor) => values[tag * Step1DistanceBounds<TSpace>.Stride + anchor]);

        private Matrix<double> Table(Func<int, int, double> entry)
        {
            var epoch = Load();
            return CreateMatrix.Dense(epoch.TagCount, epoch.Anchors.Length, entry);
        }
    }
}
