using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Integrity;

/// <summary>Drives in which ranges, clocks and anchors go wild, in every mode.</summary>
public class WildDriveTests
{
    private static readonly double[] Numbers =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue, 1e300, 1e18, 99_999, 1e-160, double.Epsilon, 0, -3];

    public static TheoryData<PoseMode, Processing, Drive> Modes => new()
    {
        { PoseMode.Planar, Processing.Plain, Drive.Omni },
        { PoseMode.Planar, Processing.Snapshot, Drive.Omni },
        { PoseMode.Planar, Processing.Tracked, Drive.Omni },
        { PoseMode.Planar, Processing.Tracked, Drive.Wheeled },
        { PoseMode.Spatial, Processing.Plain, Drive.Omni },
        { PoseMode.Spatial, Processing.Snapshot, Drive.Omni },
        { PoseMode.Spatial, Processing.Tracked, Drive.Omni },
        { PoseMode.Spatial, Processing.Tracked, Drive.Wheeled },
    };

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Modes))]
    public Task EveryResultIsFinite(PoseMode mode, Processing processing, Drive drive) => Task.Run(() =>
    {
        for (var seed = 0; seed < (processing != Processing.Tracked ? 6 : mode == PoseMode.Planar ? 32 : 12); seed++)
        {
            var random = new Random(seed);
            var scene = Site(random, seed % 4 == 0 ? 70 : random.Next(1, 10), random.Next(1, 5));
            var sigma = random.GetItems([1e-6, 0.1, 0.1, 0.1, 1e3], 1)[0];
            var localizer = new Localizer(
                scene.Anchors, scene.Tags,
                Scene.Omni with { Mode = mode, Processing = processing, Drive = drive, Sigma = sigma });
            foreach (var (time, ranges) in Spoil(random, scene.Epochs(4)))
            {
                var step = Step.Take(localizer, time, ranges, _ => default);

                Assert.True(step.IsFinite, $"seed {seed}, σ {step.Sigma}: {step.Estimate}");
                Assert.True(step.IsOk == (step.Estimate.Reason is null), $"seed {seed}: {step.Estimate}");
                Assert.Equal(step.Outcomes.Count(outcome => outcome.Used), step.Estimate.Ranges);
            }
        }
    });

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Modes))]
    public Task GoodRangesAfterWildOnesAreOkAgain(PoseMode mode, Processing processing, Drive drive) => Task.Run(() =>
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var scene = Site(random, 8, 3);
            var localizer =
                new Localizer(scene.Anchors, scene.Tags, Scene.Omni with { Mode = mode, Processing = processing, Drive = drive });

            var last = Spoil(random, scene.Epochs(4)).Concat(scene.Epochs(9).Skip(40))
                .Select(epoch => Step.Take(localizer, epoch.Time, epoch.Ranges, _ => scene.Truth(8.9))).ToList()[^1];

            Assert.True(last.IsOk && last.Error < 0.5, $"seed {seed}, σ {last.Sigma}: {last}");
        }
    });

    [Theory]
    [MemberData(nameof(Modes))]
    public void NothingAllocatesEvenAtTheLimitsOrInARestart(PoseMode mode, Processing processing, Drive drive)
    {
        var random = new Random(1);
        var scene = Site(random, 48, Localizer.MaxTags) with { Truth = t => t < 1 ? Scene.At(8, 8, 0) : Scene.At(33, 8, 2) };
        var single = scene.Hearing(
            range => (int)Math.Round(10 * range.Time) % 8 == range.Tag && range.Anchor == (int)Math.Round(10 * range.Time) % 7);
        (double Time, RangeMeasurement[] Ranges)[] epochs =
            [.. scene.Epochs(2), .. single.Epochs(3), .. Spoil(random, scene.Epochs(2))];
        var options = Scene.Omni with { Mode = mode, Processing = processing, Drive = drive };
        var estimates = new PoseEstimate[epochs.Length];
        long Run(Localizer localizer) => Allocations.During(() =>
        {
            for (var i = 0; i < epochs.Length; i++)
            {
                estimates[i] = localizer.Locate(epochs[i].Time, epochs[i].Ranges);
            }
        });

        Run(new(scene.Anchors, scene.Tags, options));

        Assert.Equal(0, Run(new(scene.Anchors, scene.Tags, options)));
        Assert.InRange(estimates[9].Ranges, 245, Localizer.MaxTags * Localizer.MaxAnchorsHeard);
        Assert.Equal(PoseState.Ok, estimates[19].State);
        Assert.Equal(33, estimates[19].Pose.Position.X, 0.2);
    }

    private static Scene Site(Random random, int anchors, int tags) => Scene.Touring with
    {
        Anchors = [.. Enumerable.Range(0, anchors)
            .Select(_ => new Point3(40 * random.NextDouble(), 30 * random.NextDouble(), 12 * random.NextDouble()))],
        Tags = Warehouse.Mounts.Positions()[..tags],
    };

    private static IEnumerable<(double Time, RangeMeasurement[] Ranges)> Spoil(
        Random random, IEnumerable<(double Time, RangeMeasurement[] Ranges)> epochs)
    {
        double Number() => Numbers[random.Next(Numbers.Length)];
        RangeMeasurement Spoilt(RangeMeasurement range) => random.Next(7) switch
        {
            0 => range with { Tag = random.Next(-2, 10) },
            1 => range with { Anchor = random.Next(-2, 80) },
            2 => range with { Time = Number() },
            3 => range with { Metres = Number() },
            4 => range with { FirstPathPower = (float)Number(), TotalPower = (float)Number() },
            5 => range with { Time = range.Time + 20 * (random.NextDouble() - 0.5) },
            _ => range with { Metres = Math.Pow(10, 8 * random.NextDouble() - 3) },
        };

        var offset = 0.0;
        foreach (var (time, ranges) in epochs)
        {
            offset += random.Next(8) == 0 ? random.GetItems([-1e4, -2, -0.5, -0.1, 1, 3, 1e9], 1)[0] : 0;
            var now = random.Next(15) == 0 ? Number() : time + offset;
            var (spoilt, heard, third) =
                (random.Next(3) == 0 ? random.NextDouble() : 0, random.Next(3) == 0 ? random.NextDouble() : 1, random.Next(4));
            var kept = ranges
                .Where(range => range.Anchor / 24 != third && random.NextDouble() < heard)
                .Select(range => range with { Time = now });
            yield return (now, [.. kept.Select(range => random.NextDouble() < spoilt ? Spoilt(range) : range)]);
        }
    }
}
