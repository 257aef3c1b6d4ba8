using System.Globalization;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Recordings;

/// <summary>The paper's three steps on recordings that were made independently of this code.</summary>
public sealed class ReferenceAccuracyTests(ITestOutputHelper log)
{
    private static readonly LocalizerOptions Plain = new() { Processing = Processing.Plain };

    [SkippableTheory]
    [InlineData("paper-planar", PoseMode.Planar, 0.1, 0.0639)]
    [InlineData("paper-planar", PoseMode.Planar, 0.5, 5 * 0.0639)]
    [InlineData("paper-spatial", PoseMode.Spatial, 0.1, 0.1623)]
    [InlineData("paper-spatial", PoseMode.Spatial, 0.5, 5 * 0.1623)]
    public void ReachesTheCramerRaoBound(string scene, PoseMode mode, double sigma, double bound)
    {
        var recording = Recording.Open(Repository.Shared($"scenes/{scene}"));
        var (random, extraNoise) = (new Random(1), Math.Sqrt(sigma * sigma - 0.1 * 0.1));
        var ranges = recording.Ranges.Select(range => range with { Metres = Normal.Sample(random, range.Metres, extraNoise) });

        var statistics = Judge(recording with { Ranges = ranges }, Plain with { Mode = mode, Sigma = sigma });

        Assert.Equal(1000, statistics.Position.Count);
        Assert.InRange(statistics.Position.Rms, 0.9 * bound, 1.1 * bound);
    }

    [SkippableTheory]
    [InlineData(0, 0)]
    [InlineData(691_234.567, 5_334_567.891)]
    public void FindsTheLeastSquaresPoseInTheWarehouse(double east, double north)
    {
        var folder = Repository.Shared("scenes/warehouse-paper");
        var recording = Recording.Open(folder);
        Point3 shift = new(east, north, 0);
        var shifted = recording with { Anchors = [.. recording.Anchors.Select(a => a with { Position = a.Position + shift })] };
        List<PoseEstimate> poses = [];
        shifted.Solve(Plain with { Height = 0.3 }, 0.1, poses.Add);

        var best = File.ReadLines(Path.Combine(folder, "least-squares.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[1..3], cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new Point3(cells[0], cells[1], 0.3) + shift).ToList();
        var near = poses.Zip(best).Count(
            pair => pair.First.State == PoseState.Ok && (pair.First.Pose.Position - pair.Second).Length <= 0.005);

        log.WriteLine($"{near} of {best.Count} within 5 mm");
        Assert.Equal(best.Count, poses.Count);
        Assert.InRange(near, 0.99 * best.Count, best.Count);
    }

    [SkippableFact]
    public void LocatesARealCartWithoutCalibration()
    {
        var statistics = Judge(Recording.Open(Repository.Shared("recordings/cuhk-fast-1")), Plain with { Height = 0.97 });

        Assert.InRange(statistics.Share(PoseState.Ok), 0.99, 1);
        Assert.InRange(statistics.Position.Mean, 0, 0.15);
        Assert.InRange(double.RadiansToDegrees(statistics.Heading.Mean), 0, 8.5);
    }

    private ErrorStatistics Judge(Recording recording, LocalizerOptions options)
    {
        var statistics = new ErrorStatistics(options.Mode);
        using var truth = new TruthCursor(recording.Truth!);
        recording.Solve(options, 0.1, estimate => statistics.Add(estimate, truth.PoseAt(estimate.Time)));
        log.WriteLine(string.Join('\n', statistics.Describe(truthGiven: true)));
        return statistics;
    }
}
