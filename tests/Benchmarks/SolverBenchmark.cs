using System.CommandLine;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Localization;

namespace AgvEdge.Benchmarks;

internal static class SolverBenchmark
{
    // Two runs on the same scene can differ by a tenth or more.
    private const double SameCost = 1.25;

    public static Command Create() => Benchmark.Create(
        "solver",
        "Times the localizer on scenes from the paper's warehouse to the largest epoch, and prints a Markdown table.",
        (executable, _) => Task.FromResult(Run(Tool.AgvEdge(executable))));

    private static bool Run(Tool agvEdge)
    {
        using var scenes = new Scenes();
        var paper = scenes.WarehousePaper();
        Scene[] others =
        [
            scenes.WarehouseNlos(),
            scenes.Hall(PoseMode.Spatial, tags: 4, anchors: 8, blocked: false),
            .. from mode in Enum.GetValues<PoseMode>()
               from blocked in Enumerable.Range(0, 2)
               select scenes.Hall(mode, Localizer.MaxTags, Localizer.MaxAnchorsHeard, blocked == 1),
        ];

        Console.WriteLine($"Microseconds an epoch: mean / 99th percentile / slowest; {Benchmark.Load()}\n");
        Console.WriteLine("| Scene | `--plain` | `--snapshot` | `--drive wheeled` |\n|---|---|---|---|");
        var (small, large) = (Row(agvEdge, paper), Row(agvEdge, scenes.Tenfold(paper)));
        BenchResult[] all = [.. small, .. large, .. others.SelectMany(scene => Row(agvEdge, scene))];
        Console.WriteLine();
        return Benchmark.Judge("nothing is allocated", all.All(result => result.AllocatedBytesPerEpoch == 0))
            & Benchmark.Judge(
                $"ten times the anchors cost at most {SameCost} × as much",
                small.Zip(large).All(pair => pair.Second.MeanMicroseconds <= SameCost * pair.First.MeanMicroseconds));
    }

    private static BenchResult[] Row(Tool agvEdge, Scene scene)
    {
        BenchResult[] results =
            [scene.Bench(agvEdge, Scene.Plain), scene.Bench(agvEdge, Scene.Snapshot), scene.Bench(agvEdge, Scene.Tracked)];
        var cells = results.Select(result =>
            $"{result.MeanMicroseconds:F1} / {result.P99Microseconds:F1} / {result.MaxMicroseconds:F0}");
        Console.WriteLine($"| {scene.Name} | {string.Join(" | ", cells)} |");
        return results;
    }
}
