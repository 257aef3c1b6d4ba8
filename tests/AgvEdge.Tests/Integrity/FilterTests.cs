using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using AgvEdge.Localization.Tracking;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Integrity;

/// <summary>The filter's algebra against differences and dense matrices.</summary>
public class FilterTests
{
    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void ThePredictionsJacobianAgreesWithDifferences(Drive drive)
    {
        CheckJacobian<Planar>(drive, new(new(new(3, 4, 0), Rotation.FromEuler(0, 0, 2)), new(1.5, 0.4, 0), new(0, 0, 0.6)));
        CheckJacobian<Spatial>(
            drive, new(new(new(3, 4, 1), Rotation.FromEuler(0.3, -0.4, 2)), new(1.5, 0.4, -0.3), new(0.1, -0.1, 0.2)));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(5)]
    public void TheUpdateIsTheBatchSolutionWithoutTheBlockedRange(int blocked)
    {
        var scene = Scene.Parked with { Sigma = 0.05 };
        var ranges = scene.Epochs(0.1).First().Ranges
            .Select((range, i) => i == blocked ? range with { Metres = range.Metres + 2 } : range)
            .ToArray();
        var epoch = new EpochRanges(scene.Anchors, scene.Tags, Scene.Omni.Height);
        epoch.Load(ranges, 0.1);
        var (start, track) = (Scene.At(14.03, 10.98, 0.71), new Track<Planar>(Drive.Omni));
        track.Start(-0.3, new(start.Position, start.Rotation));
        track.Predict(0);
        var prior = Dense<Planar>(track.Covariance);

        new RangeUpdate<Planar>().Apply(track, epoch, ranges, 0.1, default);

        var used = ranges.Where((_, i) => i != blocked).ToArray();
        double Distance(RangeMeasurement range, Vector<double> by) =>
            (Scene.At(start.Position.X + by[0], start.Position.Y + by[1], start.Yaw + by[2]).ToSite(scene.Tags[range.Tag])
                - scene.Anchors[range.Anchor]).Length;
        var nudges = 1e-6 * Matrix<double>.Build.DenseIdentity(6);
        var slopes = Matrix<double>.Build.Dense(
            used.Length, 6, (i, j) => (Distance(used[i], nudges.Column(j)) - Distance(used[i], -nudges.Column(j))) / 2e-6);
        var residuals =
            Vector<double>.Build.Dense(used.Length, i => used[i].Metres - Distance(used[i], Vector<double>.Build.Dense(6)));
        var posterior = (prior.Inverse() + slopes.TransposeThisAndMultiply(slopes) / 0.01).Inverse();
        var step = posterior * slopes.TransposeThisAndMultiply(residuals) / 0.01;
        var (found, velocity) = (track.Motion.Placement, track.Motion.Velocity);
        double[] moved =
        [
            found.Position.X - start.Position.X, found.Position.Y - start.Position.Y, found.Rotation.Yaw - start.Yaw,
            velocity.X, velocity.Y, track.Motion.Spin.Z,
        ];
        Assert.InRange((step - Vector<double>.Build.Dense(moved)).InfinityNorm(), 0, 1e-6);
        Assert.InRange((posterior - Dense<Planar>(track.Covariance)).InfinityNorm(), 0, 1e-7);
    }

    private static Matrix<double> Dense<TSpace>(State[] columns)
        where TSpace : struct, ISpace =>
        Matrix<double>.Build.Dense(States<TSpace>.Size, States<TSpace>.Size, (i, j) => columns[j][i]);

    private static void CheckJacobian<TSpace>(Drive drive, Motion motion)
        where TSpace : struct, ISpace
    {
        const double Seconds = 0.1, Nudge = 1e-6;
        Track<TSpace> Predicted(in State step)
        {
            var track = new Track<TSpace>(drive);
            track.Start(0, motion.Placement);
            track.Motion = motion.Moved<TSpace>(step);
            track.Predict(Seconds);
            return track;
        }

        var centre = Predicted(default);
        var columns = new State[States<TSpace>.Size];
        for (var j = 0; j < columns.Length; j++)
        {
            State step = default;
            step[j] = Nudge;
            var (from, to) = (centre.Motion, Predicted(step).Motion);
            var (a, b) = (from.Placement.Rotation, to.Placement.Rotation);
            var turn = 0.5 * (a.Forward.Cross(b.Forward) + a.Left.Cross(b.Left) + a.Up.Cross(b.Up));
            States<TSpace>.Set(ref columns[j], 0, to.Placement.Position - from.Placement.Position, turn);
            States<TSpace>.Set(ref columns[j], TSpace.Unknowns, to.Velocity - from.Velocity, to.Spin - from.Spin);
        }

        // The Jacobian leaves out terms of third order in the step's length; the smallest that it keeps are 7e-3.
        Assert.InRange((Dense<TSpace>(columns) / Nudge - Dense<TSpace>(centre.Transition)).Enumerate().Max(Math.Abs), 0, 2e-4);
    }
}
