using AgvEdge.Analysis.Baselines;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Baselines;

public sealed class BaselineTests
{
    private static readonly Point3[] Tags = [new(2, 1, 0.2), new(2, -1, 0.2), new(-2, 0, 0.2), new(0, 0.5, 1.5)];
    private static readonly Point3[] Hall =
        [new(0, 0, 6), new(30, 0, 2), new(30, 20, 9), new(0, 20, 1), new(14, -3, 7), new(17, 24, 4)];
    private static readonly Point3[] Ceiling = [.. Hall.Select(anchor => anchor with { Z = 6 })];
    private static readonly Point3[] Line = [.. Hall.Select((_, i) => new Point3(5 * i, 0, 6))];

    [Theory]
    [InlineData(PoseMode.Planar, false, 4, 0)]
    [InlineData(PoseMode.Planar, true, 2, 5_334_567.891)]
    [InlineData(PoseMode.Spatial, false, 4, 5_334_567.891)]
    [InlineData(PoseMode.Spatial, false, 3, 0)]
    [InlineData(PoseMode.Spatial, true, 4, 0)]
    [InlineData(PoseMode.Spatial, true, 3, 0)]
    public void ExactRangesGiveTheExactPose(PoseMode mode, bool ceiling, int tagCount, double north)
    {
        var (random, shift) = (new Random(1), new Point3(north / 8, north, 0));
        Point3[] anchors = [.. (ceiling ? Ceiling : Hall).Select(anchor => anchor + shift)];
        LocalizerOptions options = new() { Mode = mode, Height = 0.3, Sigma = 0.001 };

        // Under a flat ceiling, three tags leave the relaxation no sign for a tilt.
        var tilt = mode == PoseMode.Planar || (ceiling && tagCount == 3) ? 0 : 0.3;
        for (var run = 0; run < 10; run++)
        {
            Pose truth = new(
                shift + new Point3(30 * random.NextDouble(), 20 * random.NextDouble(), 0.3),
                tilt * random.NextDouble(), -tilt * random.NextDouble(), 6 * random.NextDouble() - 3);
            RangeMeasurement[] ranges =
                [.. Ranges(anchors, truth).Where(range => range.Tag < tagCount && range.Anchor != range.Tag)];
            foreach (var method in new IBaseline[] { new Dac(anchors, Tags, options), new Sdr(anchors, Tags, options) })
            {
                var pose = Assert.NotNull(method.Solve(ranges));
                Assert.All(Tags, tag => Assert.InRange((pose.ToSite(tag) - truth.ToSite(tag)).Length, 0, 1e-3));
            }
        }
    }

    [Fact]
    public void OnlySdrUsesTagsThatCannotBeLocatedAlone()
    {
        Pose truth = new(new(10, 8, 0), 0, 0, 1);
        RangeMeasurement[] ranges = [.. Ranges(Hall, truth).Where(range => range.Anchor % 3 == range.Tag % 3)];

        Assert.Equal(PoseReason.TooFewRanges, new BaselineLocalizer(Baseline.Dac, Hall, Tags, new()).Locate(0, ranges).Reason);
        Assert.InRange((Assert.NotNull(new Sdr(Hall, Tags, new()).Solve(ranges)).Position - truth.Position).Length, 0, 1e-3);
    }

    [Fact]
    public void RangesThatLeaveThePoseOpenGiveNoPoseAndNoBound()
    {
        Pose truth = new(new(10, 8, 0), 0, 0, 1);
        RangeMeasurement[] oneTag = [.. Ranges(Hall, truth).Where(range => range.Tag == 0)], toLine = [.. Ranges(Line, truth)];
        LocalizerOptions spatial = new() { Mode = PoseMode.Spatial };

        Assert.Null(CramerRao.Covariance(Hall, Tags, truth, [], 0.1, PoseMode.Planar));
        Assert.Null(
            CramerRao.Covariance(Hall, Tags, truth, oneTag.Select(range => (range.Tag, range.Anchor)), 0.1, PoseMode.Planar));
        Assert.Null(
            CramerRao.Covariance(Line, Tags, truth, toLine.Select(range => (range.Tag, range.Anchor)), 0.1, PoseMode.Spatial));
        foreach (var baseline in Enum.GetValues<Baseline>())
        {
            Assert.Equal(PoseReason.OneTagOnly, new BaselineLocalizer(baseline, Hall, Tags, new()).Locate(0, oneTag).Reason);
            Assert.Equal(PoseState.Lost, new BaselineLocalizer(baseline, Line, Tags, spatial).Locate(0, toLine).State);
        }
    }

    [Theory]
    [InlineData(PoseMode.Planar)]
    [InlineData(PoseMode.Spatial)]
    public void WildRangesGiveNumbersOrLost(PoseMode mode)
    {
        var random = new Random(2);
        double[] wild = [double.NaN, double.PositiveInfinity, -1, 0, 1e-300, 0.01, 300, 99_999, 1e300];
        Point3[][] sites = [Hall, Ceiling, Line, [.. Hall.Select(_ => Hall[0])], [.. Hall.Select(anchor => 1e7 * anchor)]];
        HashSet<PoseState> seen = [];
        for (var run = 0; run < 150; run++)
        {
            var (anchors, kept, spoilt) = (sites[run % sites.Length], 1.5 * random.NextDouble(), random.NextDouble());
            RangeMeasurement[] ranges = [.. Ranges(Hall, new(new(10, 8, 0), 0, 0, run))
                .Where(_ => random.NextDouble() < kept)
                .Select(range =>
                    random.NextDouble() < spoilt * spoilt ? range with { Metres = wild[random.Next(wild.Length)] } : range)];
            foreach (var baseline in Enum.GetValues<Baseline>())
            {
                var estimate = new BaselineLocalizer(baseline, anchors, Tags, new() { Mode = mode }).Locate(0, ranges);

                seen.Add(estimate.State);
                Assert.True(
                    double.IsFinite(estimate.Pose.ToSite(Tags[0]).Length + estimate.Bound + estimate.YawBound + estimate.Time));
                Assert.Equal(ranges.Length, estimate.Ranges + estimate.Rejected);
                Assert.Equal(estimate.State == PoseState.Lost, estimate.Reason is not null);
            }
        }

        Assert.Equal([PoseState.Lost, PoseState.Ok], seen.Order());
    }

    [Theory]
    [InlineData("dac", false)]
    [InlineData("sdr", true)]
    public async Task SolveRunsABaseline(string method, bool reportsGap)
    {
        using var folder = RecordingFolder.Simulate();

        var result = await AgvEdgeProcess.RunAsync("solve", folder.Path, "--height", "0.3", "--method", method);

        Assert.Equal(0, result.ExitCode);
        var rows = PoseRows.Parse(result.Output);
        Assert.InRange(rows.Count(row => row["state"] == "ok" && row["bound"] != "" && row["vx"] == ""), 40, 50);
        Assert.Equal(reportsGap, result.Error.Contains("duality gap: median", StringComparison.Ordinal));
    }

    private static IEnumerable<RangeMeasurement> Ranges(Point3[] anchors, Pose pose) =>
        from tag in Tags.Index()
        from anchor in anchors.Index()
        select new RangeMeasurement(0, tag.Index, anchor.Index, (pose.ToSite(tag.Item) - anchor.Item).Length);
}
