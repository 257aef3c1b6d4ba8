using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Integrity;

/// <summary>The targets for the default tuning, on scenes made independently of this code and on seeded ones.</summary>
public sealed class WarehouseTests(ITestOutputHelper log)
{
    private static readonly Dictionary<string, Target> Targets = new()
    {
        ["paper snapshot"] = new(Scene.Snapshot, 0.97, 0.125, Outside: 0.005),
        ["sparse snapshot"] = new(Scene.Snapshot, 0.75, 0.15),
        ["nlos snapshot"] = new(Scene.Snapshot, 0.85, 0.14),
        ["paper wheeled"] = new(Scene.Wheeled, 0.98, 0.06, 0.3),
        ["moving wheeled"] = new(Scene.Wheeled, 0.98, 0.05, 0.4),
        ["errand wheeled"] = new(Scene.Wheeled, 0.98, 0.055, 0.4),
        ["errand omni"] = new(Scene.Omni, 0.95, 0.10, 0.7),
    };

    public static TheoryData<string> Rows => [.. Targets.Keys];

    [SkippableTheory]
    [MemberData(nameof(Rows))]
    public void MeetsItsTargetOnTheReferenceScene(string row)
    {
        var recording = Recording.Open(Repository.Shared($"scenes/warehouse-{row.Split(' ')[0]}"));
        using var truth = new TruthCursor(recording.Truth);

        Require(row, Play(recording, Targets[row].Options, time => truth.PoseAt(time).Value));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void MeetsItsTargetOnSeededRoutes(string row) =>
        Require(row, Enumerable.Range(1, 3).SelectMany(seed => Simulate(row.Split(' ')[0], seed, Targets[row].Options)));

    [Theory]
    [InlineData("moving", Drive.Wheeled)]
    [InlineData("errand", Drive.Omni)]
    public void TheStateDoesNotFlicker(string scene, Drive drive)
    {
        var steps = Simulate(scene, 4, Scene.Omni with { Drive = drive });

        Assert.InRange(steps.Zip(steps.Skip(1)).Count(pair => pair.First.IsOk != pair.Second.IsOk), 0, steps.Count / 100);
        Assert.InRange(Figures.Of(steps).Ok, 0.95, 1);
    }

    private static List<Step> Simulate(string scene, int seed, LocalizerOptions options)
    {
        var (route, period, lost, blocked) = scene switch
        {
            "paper" => (Routes.Paper, 1, 0, 0),
            "sparse" => (Routes.Tour(0.7), 1, 0.3, 0),
            "nlos" => (Routes.Tour(0.7), 1, 0, 0.1),
            "moving" => (Routes.Tour(), 0.1, 0.3, 0.1),
            _ => (Routes.Errand, 0.1, 0.3, 0.1),
        };
        var epochs =
            new RangeSimulator(seed, 0.1, lost, blocked).Drive(route, (int)(route.Duration / period), period, inTurn: period < 1);
        return Play(new(Warehouse.Anchors, Warehouse.Tags, epochs.SelectMany(ranges => ranges), null), options, route.PoseAt);
    }

    private static List<Step> Play(Recording recording, LocalizerOptions options, Func<double, Pose> truth)
    {
        var localizer = recording.CreateLocalizer(options);
        List<Step> steps = [];
        recording.Play(0.1, (time, ranges) => steps.Add(Step.Take(localizer, time, ranges, truth)));
        return steps;
    }

    private void Require(string row, IEnumerable<Step> steps)
    {
        var (target, figures) = (Targets[row], Figures.Of(steps));
        log.WriteLine($"{row}: {figures}");
        figures.Require(target.Ok, target.Mean, target.Worst, target.Outside);
        Assert.InRange(figures.MedianBound / figures.MedianError, 1, 7);
    }

    private sealed record Target(
        LocalizerOptions Options, double Ok, double Mean, double Worst = double.PositiveInfinity, double Outside = 0.01);
}
