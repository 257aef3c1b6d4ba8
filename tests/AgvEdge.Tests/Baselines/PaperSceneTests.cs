using AgvEdge.Analysis.Baselines;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Baselines;

/// <summary>The baselines and the bound on recordings that were made independently of this code.</summary>
public sealed class PaperSceneTests(ITestOutputHelper log)
{
    [SkippableTheory]
    [InlineData("paper-planar", PoseMode.Planar, 0.0639, 0.00933)]
    [InlineData("paper-spatial", PoseMode.Spatial, 0.1623, 0.0344)]
    public void TheBoundHasItsKnownValue(string scene, PoseMode mode, double metres, double radians)
    {
        var recording = Recording.Open(Repository.Shared($"scenes/{scene}"));
        var pairs = recording.Ranges.Select(range => (range.Tag, range.Anchor)).Distinct();

        var variances = CramerRao.Covariance(
            recording.Anchors.Positions(), recording.Tags.Positions(), recording.Truth!.First().Pose, pairs, 0.1,
            mode)!.Diagonal();

        var dimensions = mode == PoseMode.Planar ? 2 : 3;
        Assert.Equal(metres, Math.Sqrt(variances.Take(dimensions).Sum()), 0.002 * metres);
        Assert.Equal(radians, Math.Sqrt(variances.Skip(dimensions).Sum()), 0.002 * radians);
    }

    [SkippableTheory]
    [InlineData("paper-planar", PoseMode.Planar, 400)]
    [InlineData("paper-spatial", PoseMode.Spatial, 200)]
    public void BothAreFairOpponents(string scene, PoseMode mode, int runs)
    {
        var whole = Recording.Open(Repository.Shared($"scenes/{scene}"));
        var recording = whole with { Ranges = [.. whole.Ranges.Take(runs * whole.Anchors.Count * whole.Tags.Count)] };
        LocalizerOptions options = new() { Mode = mode, Processing = Processing.Plain };

        var ours = Rmse(recording.CreateLocalizer(options).Locate);

        Assert.InRange(Rmse(recording.CreateBaseline(Baseline.Sdr, options).Locate), 0.9 * ours, 1.1 * ours);
        Assert.InRange(Rmse(recording.CreateBaseline(Baseline.Dac, options).Locate), ours, 3 * ours);

        double Rmse(Func<double, ReadOnlySpan<RangeMeasurement>, PoseEstimate> locate)
        {
            var (statistics, truth) = (new ErrorStatistics(mode), recording.Truth!.First().Pose);
            recording.Play(0.1, (time, ranges) => statistics.Add(locate(time, ranges), truth));
            log.WriteLine(string.Join('\n', statistics.Describe(truthGiven: true)));
            Assert.Equal(runs, statistics.Position.Count);
            Assert.InRange(statistics.ShareOutsideBound, 0, 0.005);
            return statistics.Position.Rms;
        }
    }
}
