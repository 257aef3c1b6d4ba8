using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Integrity;

public class AmbiguityTests
{
    private static readonly Point3[] OnALine = [new(0, 0, 3), new(8, 0, 4), new(16, 0, 3), new(24, 0, 4), new(32, 0, 3)];
    private static readonly Point3[] TwoTags = [new(1, 0, 0), new(-1, 0, 0)];

    [Theory]
    [InlineData(Processing.Snapshot, Drive.Omni)]
    [InlineData(Processing.Tracked, Drive.Omni)]
    [InlineData(Processing.Tracked, Drive.Wheeled)]
    public void AnchorsOnALineAndTwoTagsAreNeverOk(Processing processing, Drive drive)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            var (side, yaw, speed) = (double.Lerp(1.5, 10, random.NextDouble()), 3 * random.NextDouble(), 0.5 * (seed % 2));
            var scene = new Scene(t => Scene.At(14 + speed * t * Math.Cos(yaw), side + speed * t * Math.Sin(yaw), yaw))
            {
                Anchors = OnALine,
                Tags = seed % 3 == 0 ? Scene.Parked.Tags[..2] : TwoTags,
                Seed = seed,
            };

            var steps = scene.Run(Scene.Omni with { Processing = processing, Drive = drive }, 8);

            Assert.All(steps, step => Assert.True(step.Estimate.State == PoseState.Unreliable, $"seed {seed}, {step}"));
        }
    }

    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void ATrackCarriesOnThroughAStretchThatHasAMirrorImage(Drive drive)
    {
        var scene = new Scene(t => Scene.At(2 + t, 6, 0))
        {
            Anchors = [.. OnALine, new(0, 14, 3), new(12, 15, 4)],
            Tags = TwoTags,
        }
            .Hearing(range => range.Time < 4 || range.Anchor < OnALine.Length);

        Figures.Of(scene.Run(Scene.Omni with { Drive = drive }, 26).Where(step => step.Time >= 4)).Require(0.98, 0.1, 0.4);
        Assert.DoesNotContain(scene.Run(Scene.Snapshot, 26), step => step.IsOk && step.Time >= 4);
    }

    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void ATrackThatTouchesTheLineOfAnchorsIsNotOkOnTheWrongSide(Drive drive)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var side = seed % 2 == 0 ? 1 : -1;
            var scene = new Scene(t =>
                Scene.At(2 + t, (t < 12 ? 1 : side) * (t - 12) * (t - 12) / 24, Math.Atan((t < 12 ? 1 : side) * (t - 12) / 12)))
            {
                Anchors = [.. OnALine, new(0, 14, 3), new(12, 15, 4)],
                Tags = TwoTags,
                Seed = seed,
            };

            var steps = scene.Hearing(range => range.Time < 3 || range.Anchor < OnALine.Length)
                .Run(Scene.Omni with { Drive = drive }, 26);

            Assert.Contains(steps, step => step.IsOk);
            Assert.DoesNotContain(steps, step => step.IsOk && step.Error > 1.5);
        }
    }

    [Theory]
    [InlineData(Processing.Snapshot, Drive.Omni, 0)]
    [InlineData(Processing.Tracked, Drive.Omni, 1)]
    [InlineData(Processing.Tracked, Drive.Wheeled, 1)]
    public void OneTagAloneIsNotOk(Processing processing, Drive drive, double grace)
    {
        foreach (var scene in new[] { Scene.Parked, Scene.Touring })
        {
            var options = Scene.Omni with { Processing = processing, Drive = drive };
            var steps = scene.Hearing(range => range.Time < 5 || range.Tag == 0).Run(options, 30);

            Assert.True(steps[49].IsOk);
            Assert.DoesNotContain(steps, step => step.IsOk && (step.Time >= 5 + grace || step.Error > 1.5 * step.Estimate.Bound));
            Assert.DoesNotContain(scene.Hearing(range => range.Tag == 0).Run(options, 10), step => step.IsOk);
        }
    }

    [Theory]
    [InlineData(Processing.Snapshot)]
    [InlineData(Processing.Tracked)]
    public void BlockedRangesDoNotBreakTheTieBetweenMirrorImages(Processing processing)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var (random, truth) = (new Random(50 + seed), Scene.At(6 + 2 * seed, 2 + seed % 5, seed));
            var scene = new Scene(_ => truth)
            {
                Anchors = OnALine,
                Tags = TwoTags,
                Seed = seed,
                Fault = range =>
                    range with { Metres = range.Metres + (random.Next(10) == 0 ? double.Lerp(0.5, 3, random.NextDouble()) : 0) },
            };

            Assert.All(
                scene.Run(Scene.Omni with { Processing = processing }, 8),
                step => Assert.False(step.IsOk, $"seed {seed}, {step}"));
        }
    }

    [Theory]
    [InlineData(Drive.Omni)]
    [InlineData(Drive.Wheeled)]
    public void AVehicleCarriedBetweenShelvesIsFoundAgainDespiteLostAndBlockedRanges(Drive drive)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (simulator, start) = (new RangeSimulator(seed, 0.1, 0.3, 0.1), 3 + 0.4 * seed);
            var localizer =
                new Localizer(Warehouse.Anchors.Positions(), Warehouse.Tags.Positions(), Scene.Omni with { Drive = drive });
            Pose Truth(double time) => Scene.At(start + time + (time < 2 ? 0 : 25), 14.5, 0);

            var steps = Enumerable.Range(0, 31).Select(epoch => epoch / 10.0).Select(time => Step.Take(
                localizer, time,
                [.. Enumerable.Range(0, 3).SelectMany(tag => simulator.Measure(time, Truth(time), tag).ToArray())],
                Truth)).ToList();

            Assert.All(steps[21..], step => Assert.False(step.IsOk && step.Error > 1, $"seed {seed}, {step}"));
            Assert.True(steps[30].IsOk, $"seed {seed}: {string.Join("; ", steps[20..])}");
        }
    }

    [Theory]
    [InlineData(Drive.Omni, 10)]
    [InlineData(Drive.Wheeled, 10)]
    [InlineData(Drive.Wheeled, 100)]
    public void ACarriedVehicleIsFoundAgainWithinASecond(Drive drive, double rate)
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var (sin, cos) = Math.SinCos(0.1 * seed);
            var scene = new Scene(t => t < 2 ? Scene.At(8 + t, 8, 0) : Scene.At(10 + 25 * cos, 8 + 25 * sin, seed))
            {
                Rate = rate,
                Seed = seed,
            };

            var steps = scene.Run(Scene.Omni with { Drive = drive }, 3.5);

            Assert.True(steps.Last(step => step.Time < 2).IsOk);
            Assert.DoesNotContain(steps, step => step.Time >= 2.1 && step.IsOk && step.Error > 1);
            Assert.DoesNotContain(steps, step => step.Time >= 3 && !step.IsOk);
        }
    }
}
