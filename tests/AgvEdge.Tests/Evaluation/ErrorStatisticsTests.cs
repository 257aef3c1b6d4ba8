using AgvEdge.Analysis.Evaluation;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Evaluation;

public sealed class ErrorStatisticsTests
{
    [Fact]
    public void QuantilesAgreeWithSorting()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 1000).Select(_ => Math.Exp(20 * random.NextDouble() - 10)).ToList();
        var distribution = new Distribution();
        values.ForEach(distribution.Add);
        values.Sort();
        Assert.Equal(1, distribution.Median / values[499], 0.0005);
        Assert.Equal(1, distribution.Quantile(0.99) / values[989], 0.0005);
        Assert.Equal(values[^1], distribution.Worst);
    }

    [Theory]
    [InlineData(PoseMode.Planar, 5)]
    [InlineData(PoseMode.Spatial, 13)]
    public void JudgesOnlyOkPosesThatHaveATruth(PoseMode mode, double error)
    {
        Pose truth = new(default, 0, 0, 3);
        var statistics = new ErrorStatistics(mode);
        statistics.Add(new() { State = PoseState.Ok, Pose = new(new(3, 4, 12), 0, 0, -3), Bound = 4, YawBound = 1 }, truth);
        statistics.Add(new() { State = PoseState.Ok, Pose = truth, Bound = 1, YawBound = 1 }, truth);
        statistics.Add(new() { State = PoseState.Ok, Pose = new(new(99, 0, 0), 0, 0, 0), Bound = 2 }, null);
        statistics.Add(new() { State = PoseState.Unreliable, Pose = new(new(99, 0, 0), 0, 0, 0) }, truth);

        Assert.Equal(0.75, statistics.Share(PoseState.Ok));
        Assert.Equal(error / 2, statistics.Position.Mean, 1e-12);
        Assert.Equal(error / Math.Sqrt(2), statistics.Position.Rms, 1e-12);
        Assert.Equal(Math.Tau - 6, statistics.Heading.Worst, 1e-12);
        Assert.Equal(Math.Tau - 6, statistics.Rotation.Worst, 1e-9);
        Assert.Equal(2, statistics.Bound.Median, 0.001);
        Assert.Equal((0.5, 0), (statistics.ShareOutsideBound, statistics.ShareOutsideYawBound));
    }
}
