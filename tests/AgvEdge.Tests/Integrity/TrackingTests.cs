using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Tests.Integrity;

public class TrackingTests
{
    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void SpinningForMinutesWithDropoutsKeepsTheCovariancePositiveDefinite(Drive drive)
    {
        var random = new Random(2);
        var scene = new Scene(t => Scene.At(20, 15, 1.2 * t))
            .Hearing(range => range.Time % 7 < 6.3 && range.Time % 50 < 45 && random.Next(3) > 0);

        var steps = scene.Run(Scene.Omni with { Drive = drive }, 300);

        Assert.DoesNotContain(steps, step => !step.IsFinite || Math.Abs(step.Estimate.Pose.Yaw) > Math.PI);
        Assert.DoesNotContain(steps, step => step.Estimate.State != PoseState.Lost && !step.IsPositiveDefinite);
        Figures.Of(steps).Require(0.7, 0.07, 0.4);
    }

    [Theory]
    [InlineData(Drive.Omni, 1, 200)]
    [InlineData(Drive.Wheeled, 1, 200)]
    [InlineData(Drive.Omni, 200, 20)]
    [InlineData(Drive.Wheeled, 200, 20)]
    public void OneTuningServesEveryRate(Drive drive, double rate, double seconds) =>
        Figures.Of((Scene.Touring with { Rate = rate }).Run(Scene.Omni with { Drive = drive }, seconds)).Require(0.98, 0.06, 0.3);

    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void TheVelocityIsThatOfTheVehicleInItsOwnFrame(Drive drive)
    {
        var route = Routes.Errand;

        var pairs = new Scene(route.PoseAt).Run(Scene.Omni with { Drive = drive }, route.Duration).Skip(10)
            .Select(step => (Found: step.Estimate.Velocity.Value, True: route.VelocityAt(step.Time))).ToList();

        Assert.InRange(pairs.Select(pair => pair.Found.Vx - pair.True.Vx).RootMeanSquare(), 0, 0.15);
        Assert.InRange(pairs.Select(pair => pair.Found.Vy).RootMeanSquare(), 0, drive == Drive.Wheeled ? 0.02 : 0.15);
        Assert.InRange(pairs.Select(pair => pair.Found.Omega - pair.True.Omega).RootMeanSquare(), 0, 0.12);
    }

    [Fact]
    public void AnOmniVehicleMayDriveSideways()
    {
        var steps = new Scene(t => Scene.At(35 - t, 15, Math.PI / 2)).Run(Scene.Omni, 20);

        Figures.Of(steps).Require(0.98, 0.06, 0.3);
        Assert.InRange(steps.Skip(10).Average(step => step.Estimate.Velocity.Value.Vy), 0.97, 1.03);
    }

    [Theory]
    [InlineData(Drive.Omni, 24)]
    [InlineData(Drive.Wheeled, 24)]
    [InlineData(Drive.Wheeled, 200)]
    public void RangesThatComeOneAtATimeStartATrack(Drive drive, double rate)
    {
        var scene = (new Scene(Routes.Tour(0.7).PoseAt) with { Rate = rate })
            .Hearing(range => (int)Math.Round(range.Time * rate) % 24 == 3 * range.Anchor + range.Tag);

        var steps = scene.Run(Scene.Omni with { Drive = drive }, 20);

        Assert.False(steps[0].IsOk);
        Figures.Of(steps.Where(step => step.Time > 4)).Require(0.9, 0.15, 0.6);
        Assert.InRange(Figures.Of(steps).Outside, 0, 0.01);
    }

    [Fact]
    public void TracksAllSixNumbersInSpace()
    {
        var scene = new Scene(t => new(
            new(10 + 4 * Math.Cos(t / 4), 10 + 4 * Math.Sin(t / 4), 3 + Math.Sin(t / 5)),
            0.3 * Math.Sin(t / 3), 0.3 * Math.Cos(t / 4), t / 3))
        {
            Anchors =
            [
                new(0, 0, 0), new(20, 0, 9), new(20, 20, 0), new(0, 20, 9),
                new(0, 0, 9), new(20, 0, 0), new(20, 20, 9), new(0, 20, 0),
            ],
            Tags = [new(1, 1, 0), new(1, -1, 0.5), new(-1, 1, 0.5), new(-1, -1, 0)],
        };

        var steps = scene.Run(new() { Mode = PoseMode.Spatial }, 60);

        Figures.Of(steps).Require(0.98, 0.05, 0.3);
        Assert.InRange(steps.Average(step => Math.Abs(step.Estimate.Pose.Position.Z - step.Truth.Position.Z)), 0, 0.06);
        var tiltError = steps.Average(step =>
            double.Hypot(step.Estimate.Pose.Roll - step.Truth.Roll, step.Estimate.Pose.Pitch - step.Truth.Pitch));
        Assert.InRange(tiltError, 0, 0.07);
        Assert.DoesNotContain(steps, step => !step.IsPositiveDefinite);
    }

    [Theory]
    [InlineData(Processing.Snapshot)]
    [InlineData(Processing.Tracked)]
    public void UtmCoordinatesChangeNothing(Processing processing)
    {
        Point3 shift = new(691_234.567, 5_334_567.891, 0);
        var (near, options) = (Scene.Touring, Scene.Wheeled with { Processing = processing });
        var far = new Scene(t => near.Truth(t) with { Position = near.Truth(t).Position + shift })
        {
            Anchors = [.. near.Anchors.Select(a => a + shift)],
        };

        Assert.All(near.Run(options, 20).Zip(far.Run(options, 20)), pair =>
        {
            Assert.True(pair.First.IsOk && pair.Second.IsOk, $"{pair}");
            Assert.InRange((pair.Second.Estimate.Pose.Position - shift - pair.First.Estimate.Pose.Position).Length, 0, 1e-4);
            Assert.Equal(pair.First.Estimate.Bound, pair.Second.Estimate.Bound, 1e-4);
        });
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.8, false)]
    [InlineData(0.3, true)]
    [InlineData(0.8, true)]
    [InlineData(5, true)]
    public void APoseHoldsForItsOwnTimeWhenTimeGoesBack(double by, bool clockStepped)
    {
        static Pose Truth(double time) => Scene.At(5 + 2 * time, 15, 0);
        var scene = new Scene(Truth);
        var localizer = new Localizer(scene.Anchors, scene.Tags, Scene.Wheeled);
        var later = new Scene(t => Truth(clockStepped ? 6 + t : 6 - by + t));

        var steps = scene.Epochs(6).Select(epoch => Step.Take(localizer, epoch.Time, epoch.Ranges, Truth)).ToList();
        steps.AddRange(later.Epochs(4).Select(epoch => Step.Take(
            localizer, 6 - by + epoch.Time, [.. epoch.Ranges.Select(range => range with { Time = 6 - by + epoch.Time })],
            t => later.Truth(t - 6 + by))));

        Assert.All(steps, step => Assert.False(step.IsOk && step.Error > step.Estimate.Bound, $"{step}"));
        Assert.True(steps[^1].IsOk);
    }

    [Fact]
    public void AShortGapIsCoastedWithAGrowingBoundAndALongOneIsLost()
    {
        var steps = Scene.Touring.Hearing(range => range.Time is < 3 or >= 9).Run(Scene.Wheeled, 11);

        Assert.True(steps[29].IsOk);
        Assert.All(Enumerable.Range(30, 10), i =>
        {
            Assert.Equal((PoseState.Coasting, PoseReason.NoRanges), (steps[i].Estimate.State, steps[i].Estimate.Reason));
            Assert.True(steps[i].Estimate.Bound > Math.Max(steps[i - 1].Estimate.Bound, steps[i].Error), $"{steps[i]}");
        });
        Assert.DoesNotContain(steps[40..90], step => step.Estimate.State != PoseState.Lost || step.Covariance.Length > 0);
        Figures.Of(steps[95..]).Require(1, 0.06, 0.3);
    }

    [Fact]
    public void ABoundThatHoversAtTheAlertLimitDoesNotMakeTheStateFlicker()
    {
        var random = new Random(5);
        var scene = Scene.Parked.Hearing(_ => random.Next(4) > 0);
        var limit = Figures.Of(scene.Run(Scene.Omni, 30)).MedianBound;

        var steps = scene.Run(Scene.Omni with { AlertLimit = 1.05 * limit }, 60);

        Assert.Contains(steps, step => step.IsOk);
        Assert.Contains(steps, step => step.Estimate.Reason == PoseReason.Imprecise);
        Assert.DoesNotContain(steps, step => step.IsOk && step.Estimate.Bound > 1.05 * limit);
        Assert.DoesNotContain(
            Enumerable.Range(0, steps.Count - 3),
            i => steps[i].IsOk && !steps[i + 1].IsOk && (steps[i + 2].IsOk || steps[i + 3].IsOk));
    }
}
