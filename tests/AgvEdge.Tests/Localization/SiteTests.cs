using AgvEdge.Localization;
using AgvEdge.Tests.Localization.Reference;

namespace AgvEdge.Tests.Localization;

/// <summary>Large sites, far origins and awkward layouts.</summary>
public class SiteTests
{
    public static TheoryData<PoseMode> Modes => StepTests.Modes;

    [Theory]
    [MemberData(nameof(Modes))]
    public void UtmCoordinatesGiveTheSamePose(PoseMode mode)
    {
        var shift = new Point3(699_123.456, 9_876_543.21, 812.5);
        foreach (var trial in StepTrial.Seeded(mode, 100, missing: 0.2))
        {
            var local = trial.Geometry.CreateLocalizer().Locate(0, trial.Ranges).Pose;

            var shifted = trial.Geometry.Shifted(shift).CreateLocalizer().Locate(0, trial.Ranges);

            Near.Equal(local with { Position = local.Position + shift }, shifted, 1e-6, trial.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void AnchorsNotHeardChangeNothing(PoseMode mode)
    {
        foreach (var trial in StepTrial.Seeded(mode, 10, missing: 0.2))
        {
            static int OnSite(int anchor) => Localizer.MaxAnchors - 1 - 400 * anchor;
            var site = RandomGeometry.Many(Localizer.MaxAnchors, i => new Point3(i % 64 * 15, i / 64 * 15, 6));
            for (var i = 0; i < trial.Geometry.Anchors.Length; i++)
            {
                site[OnSite(i)] = trial.Geometry.Anchors[i];
            }

            var estimate = (trial.Geometry with { Anchors = site }).CreateLocalizer()
                .Locate(0, [.. trial.Ranges.Select(range => range with { Anchor = OnSite(range.Anchor) })]);

            Assert.Equal(PoseState.Ok, estimate.State);
            Assert.Equal(trial.Geometry.CreateLocalizer().Locate(0, trial.Ranges), estimate);
        }
    }

    [Theory]
    [InlineData(PoseMode.Planar, 32)]
    [InlineData(PoseMode.Planar, 33)]
    [InlineData(PoseMode.Planar, 512)]
    [InlineData(PoseMode.Spatial, 80)]
    public void TheNearest32AnchorsAreKept(PoseMode mode, int anchors)
    {
        var random = new Random(anchors);
        var geometry = random.NextGeometry(mode, anchors: anchors, tags: Localizer.MaxTags);
        var (ranges, localizer) = (geometry.Exact(), geometry.CreateLocalizer());
        var nearest = ranges.OrderBy(range => range.Metres).Select(range => range.Anchor).Distinct().Take(32).ToHashSet();
        for (var epoch = 0; epoch < 3; epoch++)
        {
            random.Shuffle(ranges);

            var estimate = localizer.Locate(0, ranges);

            Near.Equal(geometry.Truth, estimate, 1e-5, $"epoch {epoch}");
            Assert.Equal(
                ranges.Select(range => nearest.Contains(range.Anchor)), localizer.Outcomes.ToArray().Select(fate => fate.Used));
            Assert.Equal((256, ranges.Length - 256), (estimate.Ranges, estimate.Rejected));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void TheTagLayoutPicksTheSideOfCollinearAnchors(double offLine) => ExactRangesGiveTheTruth(
        PoseMode.Planar, (random, geometry) =>
    {
        var along = Rotation.FromEuler(0, 0, random.Between(0, Math.Tau));
        var anchors = geometry.Anchors.Select(anchor => along.Apply(anchor with { Y = random.Between(0, offLine) }));
        return geometry with { Anchors = [.. anchors] };
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void ACeilingOfAnchorsGivesThePoseBelowIt(double offPlane) =>
        ExactRangesGiveTheTruth(PoseMode.Spatial, (random, geometry) => geometry with
        {
            Anchors = [.. geometry.Anchors.Select(anchor => anchor with { Z = 6 + random.Between(0, offPlane) })],
            Tags = [.. geometry.Tags.Select(tag => tag with { Z = 0 })],
        });

    [Theory]
    [MemberData(nameof(Modes))]
    public void CoincidentTagsAreOrdinary(PoseMode mode) => ExactRangesGiveTheTruth(
        mode, (_, geometry) => new(mode, geometry.Anchors, [geometry.Tags[0], .. geometry.Tags], geometry.Truth));

    [Theory]
    [MemberData(nameof(Modes))]
    public void ATagThatHeardNothingIsLeftOut(PoseMode mode) => ExactRangesGiveTheTruth(mode, (random, geometry) =>
        new Geometry(mode, geometry.Anchors, [random.NextPoint(2), .. geometry.Tags], geometry.Truth)
            .Hearing((tag, _) => tag != 0));

    [Fact]
    public void TwoTagsAreEnoughInThePlane() =>
        ExactRangesGiveTheTruth(PoseMode.Planar, (_, geometry) => geometry.Hearing((tag, _) => tag < 2));

    [Fact]
    public void ATagMayStandRightUnderAnAnchor() => ExactRangesGiveTheTruth(PoseMode.Planar, (_, geometry) =>
        geometry with { Anchors = [geometry.Truth.ToSite(geometry.Tags[0]) with { Z = 5 }, .. geometry.Anchors[1..]] });

    [Fact]
    public void TwoTagsOverCollinearAnchorsGiveOneOfTheMirrorPoses()
    {
        var truth = new Pose(new(3, 4, 0), 0, 0, 0.5);
        var geometry =
            new Geometry(PoseMode.Planar, [new(-10, 0, 3), new(0, 0, 3), new(15, 0, 3)], [new(1, 0, 0), new(-1, 0, 0)], truth);

        var estimate = geometry.CreateLocalizer().Locate(0, geometry.Exact());

        Near.Equal(estimate.Pose.Position.Y > 0 ? truth : new(new(3, -4, 0), 0, 0, -0.5), estimate, 1e-5, "either side");
    }

    [Fact]
    public void FlatTagsAboveCoplanarAnchorsGiveTheMirrorPoseBelow()
    {
        var geometry = Geometry.Paper(PoseMode.Planar) with { Mode = PoseMode.Spatial, Truth = new(new(2, 10, 8), 0.1, 0.2, 1) };

        var estimate = geometry.CreateLocalizer().Locate(0, geometry.Exact());

        Near.Equal(new Pose(new(2, 10, -8), -0.1, -0.2, 1), estimate, 1e-4, "the image fits exactly as well");
    }

    private static void ExactRangesGiveTheTruth(PoseMode mode, Func<Random, Geometry, Geometry> change)
    {
        var misses = Enumerable.Range(0, 300).Select(seed =>
        {
            var random = new Random(seed);
            var geometry = change(random, random.NextGeometry(mode));
            var estimate = geometry.CreateLocalizer().Locate(0, geometry.Exact());
            var error = Motion.Of(geometry.Truth).StepTo(Motion.Of(estimate.Pose), mode).L2Norm();
            return error < 1e-3 ? null : $"seed {seed}: {estimate.Reason}, off by {error:F3}, bound {estimate.Bound:F2}";
        }).OfType<string>().ToList();

        Assert.True(misses.Count == 0, $"{misses.Count} missed: {string.Join("; ", misses.Take(10))}");
    }
}
