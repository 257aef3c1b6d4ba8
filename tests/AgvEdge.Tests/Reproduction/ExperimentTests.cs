using AgvEdge.Analysis.Reproduction;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using Bounds = AgvEdge.Localization.Method.Step1DistanceBounds<AgvEdge.Localization.Planar>;

namespace AgvEdge.Tests.Reproduction;

public class ExperimentTests
{
    /// <summary>The bounds were computed independently of this code. 100 runs leave an RMSE uncertain by 7 %.</summary>
    [Theory]
    [InlineData(PoseMode.Planar, 0.0639, 0.00933)]
    [InlineData(PoseMode.Spatial, 0.1623, 0.0486)]
    public void ErrorsAreNearTheBound(PoseMode mode, double positionBound, double rotationBound)
    {
        var point = NoisePoint.Measure(PaperScene.Both.Single(scene => scene.Mode == mode), 0.1, runs: 100, seed: 3);

        Assert.InRange(point.Bound.Position / positionBound, 0.99, 1.01);
        Assert.InRange(point.Bound.Rotation / rotationBound, 0.99, 1.01);
        Assert.All(point.Methods, method => Assert.Equal(0, method.Lost));
        Assert.All([point.RmseOf(Contender.ErblEdmc), point.RmseOf(Contender.Sdr)], rmse =>
        {
            Assert.InRange(rmse.Position / positionBound, 0.8, 1.2);
            Assert.InRange(rmse.Rotation / rotationBound, 0.8, 1.2);
        });
        Assert.True(point.RmseOf(Contender.Dac).Position > point.RmseOf(Contender.ErblEdmc).Position);
    }

    [Fact]
    public void AnotherSeedGivesOtherErrors()
    {
        static PoseError Rmse(int seed) => Contender.ErblEdmc.Run(PaperScene.Planar.Simulate(0.1, 5, seed)).Rms;

        Assert.NotEqual(Rmse(1), Rmse(2));
    }

    [Fact]
    public void ShortestPathsAgreeWithASlowReference()
    {
        var trial = Trial.InWarehouse("Sparse", Routes.Tour(), 0.1, seed: 5, lostShare: 0.3);
        var epoch = trial.CreateEpochRanges();
        Bounds bounds = new();
        var squared = new double[EpochRanges.Capacity];
        var missing = 0;
        foreach (var ranges in trial.Epochs.Select(each => each.Ranges))
        {
            epoch.Load(ranges, 0.1);
            bounds.Estimate(epoch, 0.1);
            double[] lower = [.. bounds.Lower], upper = [.. bounds.Upper];
            ShortestPaths.Replace(epoch, bounds, squared);
            for (var tag = 0; tag < epoch.TagCount; tag++)
            {
                var paths = Relax(epoch, tag);
                for (var anchor = 0; anchor < epoch.Anchors.Length; anchor++)
                {
                    var entry = tag * Bounds.Stride + anchor;
                    var heard =
                        Enumerable.Range(0, epoch.Count).Any(row => epoch.TagOf[row] == tag && epoch.AnchorOf[row] == anchor);
                    Assert.Equal(heard ? lower[entry] : 0, bounds.Lower[entry]);
                    Assert.Equal(heard ? upper[entry] : squared[entry], bounds.Upper[entry]);
                    if (!heard)
                    {
                        missing++;
                        Assert.Equal(paths[anchor], Math.Sqrt(squared[entry]), 1e-6);
                    }
                }
            }
        }

        Assert.True(missing > 1000, $"Only {missing} ranges were missing.");
    }

    [Fact]
    public void TheThreeStepsFindTheGlobalMinimumThatARandomStartMisses()
    {
        var rate = GlobalMinimumRate.Measure(Trial.InWarehouse("Sparse", Routes.Tour(), 0.1, seed: 2, lostShare: 0.3), seed: 2);

        Assert.InRange(rate.Epochs, 280, 300);
        Assert.InRange(rate.ThreeSteps, 0.97, 1);
        Assert.InRange(rate.Anywhere, 0.1, 0.95);
    }

    /// <summary>From a tag to each anchor, by Bellman and Ford over a list of edges made from the ranges themselves.</summary>
    private static double[] Relax(EpochRanges epoch, int tag)
    {
        var anchors = epoch.Anchors.Length;
        static IEnumerable<(int, int, double)> Among(Point3[] points, int first) =>
            from a in points.Index()
            from b in points.Index()
            select (first + a.Index, first + b.Index, (a.Item - b.Item).HorizontalLength);

        List<(int From, int To, double Length)> edges =
            [.. Among(epoch.Anchors.ToArray(), 0), .. Among(epoch.Tags.ToArray(), anchors)];
        for (var row = 0; row < epoch.Count; row++)
        {
            var onFloor =
                Math.Sqrt(Math.Max(Math.Pow(epoch.Metres[row], 2) - Math.Pow(epoch.AnchorZ[row] - epoch.TagZ[row], 2), 0));
            edges.Add((epoch.AnchorOf[row], anchors + epoch.TagOf[row], onFloor));
            edges.Add((anchors + epoch.TagOf[row], epoch.AnchorOf[row], onFloor));
        }

        double[] paths = [.. Enumerable.Range(0, anchors + epoch.TagCount)
            .Select(node => node == anchors + tag ? 0 : double.PositiveInfinity)];
        foreach (var (from, to, length) in Enumerable.Repeat(edges, paths.Length).SelectMany(all => all))
        {
            paths[to] = Math.Min(paths[to], paths[from] + length);
        }

        return paths;
    }
}
