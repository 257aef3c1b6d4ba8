using AgvEdge.Localization;

namespace AgvEdge.Tests.Localization;

public class ReasonTests
{
    public static TheoryData<PoseMode> Modes => StepTests.Modes;

    [Theory]
    [MemberData(nameof(Modes))]
    public void NoRanges(PoseMode mode) => AssertLost(PoseReason.NoRanges, Geometry.Paper(mode).Hearing((_, _) => false));

    [Theory]
    [InlineData(PoseMode.Planar, 2)]
    [InlineData(PoseMode.Spatial, 5)]
    public void FewerRangesThanUnknowns(PoseMode mode, int count) =>
        AssertLost(PoseReason.TooFewRanges, Geometry.Paper(mode).Hearing((tag, anchor) => tag == anchor && tag < count));

    [Theory]
    [MemberData(nameof(Modes))]
    public void OneTag(PoseMode mode) => AssertLost(PoseReason.OneTagOnly, Geometry.Paper(mode).Hearing((tag, _) => tag == 1));

    [Fact]
    public void TwoTagsInOnePlace() =>
        AssertLost(PoseReason.OneTagOnly, Geometry.Paper(PoseMode.Spatial).Hearing((tag, _) => tag is 2 or 3));

    [Fact]
    public void TagsAboveEachOtherInThePlane() => AssertLost(
        PoseReason.OneTagOnly,
        Geometry.Paper(PoseMode.Planar).Hearing((tag, _) => tag < 2) with { Tags = [new(1, 0, 0), new(1, 0, 2)] });

    [Theory]
    [InlineData(PoseMode.Planar, 1)]
    [InlineData(PoseMode.Spatial, 2)]
    public void TooFewAnchors(PoseMode mode, int count) =>
        AssertLost(PoseReason.DegenerateGeometry, Geometry.Paper(mode).Hearing((_, anchor) => anchor < count));

    [Theory]
    [InlineData(PoseMode.Planar, "anchors on a mast")]
    [InlineData(PoseMode.Spatial, "anchors on a mast")]
    [InlineData(PoseMode.Spatial, "anchors on a line")]
    [InlineData(PoseMode.Spatial, "tags on a line")]
    public void ATurnLeftOpen(PoseMode mode, string layout)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var geometry = random.NextGeometry(mode);
            Point3 point = random.NextPoint(2), direction = layout == "anchors on a mast" ? new(0, 0, 1) : random.NextPoint(2);
            Point3[] Line(int count) => RandomGeometry.Many(count, i => point + i * direction);
            geometry = layout == "tags on a line"
                ? geometry with { Tags = Line(geometry.Tags.Length) }
                : geometry with { Anchors = Line(geometry.Anchors.Length) };

            var estimate = geometry.CreateLocalizer().Locate(0, geometry.Measure(random, 0.1));

            Assert.True(estimate.Reason == PoseReason.DegenerateGeometry, $"seed {seed}: {estimate}");
        }
    }

    [Fact]
    public void RangesThatFitNoPoseCanEndWithoutConvergence()
    {
        var random = new Random(1);
        var geometry = Geometry.Paper(PoseMode.Spatial);
        var (localizer, exact) = (geometry.CreateLocalizer(), geometry.Exact());

        var estimate = Enumerable.Range(0, 5000)
            .Select(_ => localizer.Locate(0, [.. exact.Select(range => range with { Metres = random.Between(1, 90_000) })]))
            .First(estimate => estimate.Reason == PoseReason.NoConvergence);

        Assert.Equal(PoseState.Lost, estimate.State);
        Assert.True(localizer.Covariance.IsEmpty);
    }

    [Theory]
    [InlineData(Processing.Plain, null)]
    [InlineData(Processing.Snapshot, PoseReason.NoRedundancy)]
    public void NoSpareRange(Processing processing, PoseReason? reason)
    {
        var geometry = Geometry.Paper(PoseMode.Planar).Hearing((tag, anchor) => tag == anchor && tag < 3);

        var estimate = geometry.CreateLocalizer(processing: processing).Locate(0, geometry.Exact());

        Assert.Equal((reason is null ? PoseState.Ok : PoseState.Unreliable, reason), (estimate.State, estimate.Reason));
    }

    [Theory]
    [InlineData(Processing.Plain, null)]
    [InlineData(Processing.Snapshot, PoseReason.Inconsistent)]
    public void RangesThatContradictEachOther(Processing processing, PoseReason? reason)
    {
        var geometry = Geometry.Paper(PoseMode.Planar);

        var estimate = geometry.CreateLocalizer(0.01, processing).Locate(0, geometry.Measure(new(1), 0.5));

        Assert.Equal((reason is null ? PoseState.Ok : PoseState.Unreliable, reason), (estimate.State, estimate.Reason));
    }

    private static void AssertLost(PoseReason reason, Geometry geometry)
    {
        var (localizer, ranges) = (geometry.CreateLocalizer(), geometry.Exact());

        var estimate = localizer.Locate(12.5, ranges);

        Assert.Equal(new() { Time = 12.5, State = PoseState.Lost, Reason = reason, Rejected = ranges.Length }, estimate);
        Assert.True(localizer.Covariance.IsEmpty);
        Assert.Equal(new RangeOutcome[ranges.Length], localizer.Outcomes.ToArray());
    }
}
