using System.Runtime.InteropServices;
using AgvEdge.Analysis.Baselines;
using AgvEdge.Analysis.Planning;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Planning;

public sealed class ForecastTests(ITestOutputHelper output)
{
    private static readonly SitePlan Paper =
        new(Warehouse.Anchors, Warehouse.Tags, new() { Height = Warehouse.Height, Processing = Processing.Snapshot })
        {
            Obstacles = Warehouse.Shelves,
            Load = Warehouse.Load,
            Reach = 100,
        };

    [Fact]
    public void TheMapHoldsTheCramerRaoBoundOfTheWorstHeading()
    {
        // The middle aisle, where the vehicle can turn on the spot.
        var map = CoverageMap.Compute(Paper, FloorGrid.Over(17.5, 1, 18.5, 34, 1));
        Assert.Equal(33, map.Floor.Count());
        foreach (var (cell, forecast) in map.Floor.Index())
        {
            var (x, y) = map.Grid.Centre(cell);
            var covariances = (
                from turn in Enumerable.Range(0, CoverageMap.Headings)
                let pose = new Pose(new(x, y, Warehouse.Height), 0, 0, Math.Tau * turn / CoverageMap.Headings)
                let pairs = from tag in Enumerable.Range(0, 3)
                            from anchor in Enumerable.Range(0, 17)
                            where Warehouse.HasLineOfSight(pose, tag, anchor)
                            select (tag, anchor)
                select CramerRao.Covariance(
                    Paper.Anchors.Positions(), Paper.Tags.Positions(), pose, pairs, 0.1, PoseMode.Planar)).ToList();
            Assert.Equal(covariances.Max(c => Math.Sqrt(c[0, 0] + c[1, 1])), forecast.Position, 1e-8);
            Assert.Equal(covariances.Max(c => Math.Sqrt(c[2, 2])), forecast.Heading, 1e-8);
        }
    }

    [Fact]
    public void TheLocalizerCallsOkWhatTheForecastVouchesFor()
    {
        var random = new Random(5);
        var localizer = new Localizer(Paper.Anchors.Positions(), Paper.Tags.Positions(), Paper.Options);
        List<(bool Vouched, bool Ok)> poses = [];
        List<Sightline> lines = [];
        while (poses.Count < 3000)
        {
            var place = new Sightlines(Paper, 0.5 + 46.5 * random.NextDouble(), 0.5 + 34.5 * random.NextDouble());
            var heading = Rotation.FromEuler(0, 0, Math.Tau * random.NextDouble());
            if (place.Fits(heading))
            {
                place.Collect(heading, lines);
                RangeMeasurement[] ranges =
                    [.. lines.Select(line => new RangeMeasurement(poses.Count, line.TagIndex, line.AnchorIndex, line.Metres))];
                var weakness = Forecast.Of(CollectionsMarshal.AsSpan(lines), Paper.Options).Weakness;
                poses.Add((weakness == Weakness.None, localizer.Locate(poses.Count, ranges).State == PoseState.Ok));
            }
        }

        output.WriteLine(string.Join('\n', poses.CountBy(pose => pose)));
        Assert.InRange(poses.Count(pose => pose.Vouched), 2000, 2990);
        Assert.InRange(poses.Count(pose => pose.Vouched && !pose.Ok), 0, 30);
    }

    [Theory]
    [InlineData("None", 1.5, 0, 0, 20, 0, 20, 12, 0, 12)]
    [InlineData("OverLimits", 0.1, 0, 0, 20, 0, 20, 12, 0, 12)]
    [InlineData("MirrorImage", 1.5, 0, 0, 10, 0, 20, 0)]
    [InlineData("TooFewRanges", 1.5, 0, 0, 20, 0, 90, 90)]
    public void NamesTheWeakness(string expected, double alertLimit, params int[] anchors)
    {
        var plan = Hall([(0.5, 0), (-0.5, 0)], anchors) with
        {
            Options = new() { AlertLimit = alertLimit, YawAlertLimit = 3, Sigma = 0.05 },
        };
        var map = CoverageMap.Compute(plan, FloorGrid.Over(7, 5, 8, 6, 1));
        Assert.Equal(expected, $"{map.Floor.Single().Weakness}");
    }

    [Fact]
    public void ARangeThatNothingChecksIsAWeakness()
    {
        // Only the last range tells y.
        (int Tag, double X, double Y)[] pairs = [(0, -9, 1), (0, 9, 1), (1, -9, -1), (1, 9, -1), (0, 30, 1), (1, 0, 20)];
        Sightline[] lines =
            [.. pairs.Select((pair, i) => new Sightline(pair.Tag, i, new(0, 1 - 2 * pair.Tag, 0), new(pair.X, pair.Y, 0)))];
        Assert.Equal(Weakness.BlockedRange, Forecast.Of(lines, new()).Weakness);
    }

    [Fact]
    public void TheLossesAreThoseOfMapsMadeWithoutEachAnchor()
    {
        var plan = Hall([(1, 0.5), (1, -0.5), (-1, 0)], [0, 0, 10, 0, 20, 0, 9, 12]);
        var grid = FloorGrid.Over(plan, 2);
        var map = CoverageMap.Compute(plan, grid);
        Assert.Equal(3, map.WorstLoss.Value.Anchor);
        foreach (var loss in map.Losses)
        {
            var without = CoverageMap.Compute(plan with { Anchors = [.. plan.Anchors.Where((_, i) => i != loss.Anchor)] }, grid);
            var lost = map.Floor.Zip(without.Floor)
                .Count(cell => cell is ({ Weakness: Weakness.None }, { Weakness: not Weakness.None }));
            Assert.Equal(4 * lost, loss.Area);
        }
    }

    [Fact]
    public void ThereIsNoFloorInsideAnObstacle()
    {
        var plan = Hall([(0.4, 0), (-0.4, 0)], [0, 0, 10, 0, 0, 10]) with { Obstacles = [new(new(2, 2, 0), new(6, 4, 2))] };
        Assert.Equal(100 - 8, CoverageMap.Compute(plan, FloorGrid.Over(plan, 1)).Floor.Count());
    }

    private static SitePlan Hall((double X, double Y)[] tags, int[] anchors) => new(
        [.. anchors.Chunk(2).Select((place, i) => new NamedPoint($"A{i}", new(place[0], place[1], 3)))],
        [.. tags.Select((place, i) => new NamedPoint($"T{i}", new(place.X, place.Y, 0)))],
        new());
}
