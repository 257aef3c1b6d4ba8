using AgvEdge.Localization;

namespace AgvEdge.Tests.Localization;

public class WildInputTests
{
    private static readonly double[] NotRanges =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue, 1e5, 0, -0.0, -3];

    private static readonly double[] Numbers = [.. NotRanges, double.Epsilon, 1e-160, 1e-9, 99_999];
    private static readonly int[] BadIndexes = [-1, int.MinValue, int.MaxValue, Localizer.MaxAnchors];

    public static TheoryData<PoseMode> Modes => StepTests.Modes;

    [Theory]
    [MemberData(nameof(Modes))]
    public void WhatCannotBeARangeIsRejectedAndChangesNothing(PoseMode mode)
    {
        var geometry = Geometry.Paper(mode);
        var (localizer, good) = (geometry.CreateLocalizer(), geometry.Measure(new(1), 0.1));
        var expected = localizer.Locate(0, good);
        RangeMeasurement[] bad =
        [
            .. NotRanges.Select(metres => good[0] with { Metres = metres }),
            .. NotRanges[..3].Select(time => good[0] with { Time = time }),
            .. BadIndexes.Append(geometry.Tags.Length).Select(tag => good[0] with { Tag = tag }),
            .. BadIndexes.Append(geometry.Anchors.Length).Select(anchor => good[0] with { Anchor = anchor }),
        ];

        Assert.Equal(expected with { Rejected = 2 * bad.Length }, localizer.Locate(0, [.. bad, .. good, .. bad]));
        Assert.Equal(
            [.. bad.Select(_ => false), .. good.Select(_ => true), .. bad.Select(_ => false)],
            localizer.Outcomes.ToArray().Select(outcome => outcome.Used));
        Assert.Equal(PoseReason.NoRanges, localizer.Locate(0, bad).Reason);
    }

    [Fact]
    public void TheLastOfARepeatedPairCountsAndTheTimeIsTheMeanOfThoseUsed()
    {
        var geometry = Geometry.Paper(PoseMode.Planar);
        RangeMeasurement[] ranges = [.. geometry.Exact().Select((range, i) => range with { Time = 100 + i })];

        var estimate = geometry.CreateLocalizer().Locate(119, [ranges[3] with { Time = 0, Metres = 5 }, .. ranges]);

        Near.Equal(geometry.Truth, estimate, 1e-5, "pose");
        Assert.Equal((20, 1, 109.5), (estimate.Ranges, estimate.Rejected, estimate.Time));
    }

    [Fact]
    public void RangesPastTheLimitCountAsRejected()
    {
        var geometry = Geometry.Paper(PoseMode.Planar);
        var (localizer, exact) = (geometry.CreateLocalizer(), geometry.Exact());

        var estimate = localizer.Locate(0, RandomGeometry.Many(10_000, i => exact[i % exact.Length]));

        Near.Equal(geometry.Truth, estimate, 1e-5, "pose");
        Assert.Equal((10_000 - exact.Length, Localizer.MaxRanges), (estimate.Rejected, localizer.Outcomes.Length));
    }

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Modes))]
    public Task WildEpochsGiveFiniteResultsAndLeaveNoTrace(PoseMode mode) => Task.Run(() =>
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var geometry = WildGeometry(random, mode);
            var sigma = random.GetItems([1e-6, 0.1, 0.1, 1e3], 1)[0];
            var (localizer, calm) =
                (geometry.CreateLocalizer(sigma), geometry.Hearing((_, _) => random.Next(3) > 0).Measure(random, 0.1));
            var first = localizer.Locate(0, calm);
            for (var epoch = 0; epoch < 4; epoch++)
            {
                var ranges = WildRanges(random, geometry);

                var estimate = localizer.Locate(0, ranges);

                var (pose, outcomes) = (estimate.Pose, localizer.Outcomes.ToArray());
                double[] numbers =
                [
                    estimate.Time, pose.Position.Length, pose.Roll, pose.Pitch, pose.Yaw, estimate.Bound, estimate.YawBound,
                    .. localizer.Covariance, .. outcomes.Select(outcome => outcome.Residual ?? 0),
                ];
                Assert.True(numbers.All(double.IsFinite), $"seed {seed}, epoch {epoch}: {estimate}");
                Assert.Equal(estimate.State == PoseState.Ok, estimate.Reason is null);
                Assert.Equal(outcomes.Count(outcome => outcome.Used), estimate.Ranges);
                Assert.True(first == localizer.Locate(0, calm), $"seed {seed}: epoch {epoch} changed the next");
            }
        }
    });

    [Theory]
    [MemberData(nameof(Modes))]
    public void NoEpochAllocates(PoseMode mode)
    {
        var random = new Random(3);
        var geometry = random.NextGeometry(mode, anchors: 40, tags: 4);
        var localizer = geometry.CreateLocalizer();
        var epochs = RandomGeometry.Many(60, i => i % 2 == 0
            ? WildRanges(random, geometry)
            : geometry.Hearing((_, _) => random.Next(1 + i / 2) == 0).Measure(random, 0.1));
        var solved = 0;
        void LocateAll()
        {
            foreach (var ranges in epochs)
            {
                localizer.Locate(0, ranges);
                solved += localizer.Covariance.IsEmpty || localizer.Outcomes.IsEmpty ? 0 : 1;
            }
        }

        LocateAll();

        Assert.Equal(0, Allocations.During(LocateAll));
        Assert.InRange(solved, 30, 2 * epochs.Length - 1);
    }

    [Fact]
    public void TheAllocationGuardTrips() =>
        Assert.InRange(Allocations.During(() => GC.KeepAlive(new object())), 1, long.MaxValue);

    [Fact]
    public void AWrongSetUpIsRefusedAtOnce()
    {
        Point3[] some = [new(0, 0, 0), new(1, 0, 0)];
        Func<Localizer>[] wrong =
        [
            () => new([], some),
            () => new(some, []),
            () => new(new Point3[Localizer.MaxAnchors + 1], some),
            () => new(some, new Point3[Localizer.MaxTags + 1]),
            () => new([new(double.NaN, 0, 0)], some),
            () => new(some, [new(0, 1e300, 0)]),
            () => new(some, some, new() { Sigma = 0 }),
            () => new(some, some, new() { Sigma = double.NaN }),
            () => new(some, some, new() { Height = double.NaN }),
            () => new(some, some, new() { Mode = (PoseMode)7 }),
        ];

        Assert.All(wrong, create => Assert.Throws<ArgumentException>(create));
    }

    /// <summary>Of any size, and often on a coarse grid, so that points coincide and line up exactly.</summary>
    private static Geometry WildGeometry(Random random, PoseMode mode)
    {
        Point3[] Distort(Point3[] points, double cell)
        {
            var scale = random.GetItems([0, 1e-160, 1e-90, 1e-6, 1, 1, 1, 1, 1, 1e3, 1e7], 1)[0];
            var snap = random.Next(3) == 0;
            double Snap(double value) => snap ? cell * Math.Round(value / cell) : value;
            return [.. points.Select(point => scale * new Point3(Snap(point.X), Snap(point.Y), Snap(point.Z)))];
        }

        var geometry = random.NextGeometry(mode, anchors: random.Next(1, random.Next(4) == 0 ? 40 : 9), tags: random.Next(1, 9));
        return geometry with { Anchors = Distort(geometry.Anchors, 25), Tags = Distort(geometry.Tags, 2) };
    }

    private static RangeMeasurement[] WildRanges(Random random, Geometry geometry)
    {
        var (heard, spoiled) = (random.NextDouble(), random.NextDouble());
        double Number() => Numbers[random.Next(Numbers.Length)];
        var (same, allSame) = (Number(), random.Next(5) == 0);
        RangeMeasurement Spoil(RangeMeasurement range) => random.Next(8) switch
        {
            0 => range with { Tag = BadIndexes[random.Next(BadIndexes.Length)] },
            1 => range with { Anchor = random.Next(-2, geometry.Anchors.Length + 2) },
            2 => range with { Time = Number() },
            3 or 4 => range with { Metres = Number() },
            _ => range with { Metres = Math.Pow(10, random.Between(-3, 5)) },
        };

        return
        [
            .. geometry.Hearing((_, _) => random.NextDouble() < heard).Exact()
                .Select(range => allSame ? range with { Metres = same } : random.NextDouble() < spoiled ? Spoil(range) : range),
        ];
    }
}
