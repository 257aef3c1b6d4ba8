using System.CommandLine;
using AgvEdge.Localization;
using AgvEdge.Tests.Localization;
using AgvEdge.Tests.Localization.Reference;

namespace AgvEdge.Benchmarks;

internal static class ReferenceBenchmark
{
    private const double Sigma = 0.1;
    private const double Missing = 0.2;
    private const int PosesASite = 10;
    private const int Starts = 4;

    // A pose whose χ² is this much above the minimum lies 0.03 standard deviations from it.
    private const double SameChiSquare = 1e-3;

    // The three steps do not promise the global minimum when ranges are missing.
    private const double MostMisses = 0.02;

    // Processors differ in vector width and in fused multiplication, so in rounding. Metres or radians.
    private const double SameTrack = 1e-4;

    public static Command Create()
    {
        var launcher = new Option<string>("--launcher")
        {
            Description = "Start the executable through this, such as 'qemu-aarch64 -L /usr/aarch64-linux-gnu'.",
            DefaultValueFactory = _ => "",
        };
        var sites = new Option<int>("--sites")
        {
            Description = $"In each mode, with {PosesASite} poses each.",
            DefaultValueFactory = _ => 20,
        };
        return Benchmark.Create(
            "reference",
            "Checks an executable's poses against slow least squares on random sites, and its tracks against this build's.",
            (executable, parsed) =>
                Task.FromResult(Run(Tool.AgvEdge(executable, parsed.GetValue(launcher)), Math.Max(parsed.GetValue(sites), 1))),
            launcher,
            sites);
    }

    private static bool Run(Tool agvEdge, int sites)
    {
        using var scenes = new Scenes();
        return FindsTheMinimum(agvEdge, scenes, PoseMode.Planar, sites)
            & FindsTheMinimum(agvEdge, scenes, PoseMode.Spatial, sites)
            & TracksAlike(agvEdge, scenes.WarehouseNlos())
            & TracksAlike(agvEdge, scenes.Hall(PoseMode.Spatial, tags: 4, anchors: 8, blocked: true));
    }

    private static bool FindsTheMinimum(Tool agvEdge, Scenes scenes, PoseMode mode, int sites)
    {
        var trials = Enumerable.Range(1, sites).SelectMany(seed => Trials(agvEdge, scenes, mode, seed)).ToList();
        var misses = trials.FindAll(trial => !(trial.AboveGlobal <= SameChiSquare));
        misses.ForEach(miss => Console.WriteLine($"{mode}, {miss.Name}: χ² is {miss.AboveGlobal:G3} above the reference's"));
        var worst = trials.Max(trial => trial.AboveLocal);
        return Benchmark.Judge(
                $"{mode}: every pose is a minimum, within {SameChiSquare} in χ² (at worst {worst:G2})", worst <= SameChiSquare)
            & Benchmark.Judge(
                $"{mode}: at most {MostMisses:P0} are lost or not the best minimum ({misses.Count} of {trials.Count})",
                misses.Count <= MostMisses * trials.Count);
    }

    private static IEnumerable<Trial> Trials(Tool agvEdge, Scenes scenes, PoseMode mode, int seed)
    {
        var random = new Random(seed);
        var site = random.NextGeometry(mode);
        var stands = RandomGeometry.Many(PosesASite, _ =>
        {
            var pose = random.NextGeometry(mode).Truth;
            var truth = pose with { Position = pose.Position with { Z = site.Truth.Position.Z } };
            return (site with { Truth = truth }).Hearing((_, _) => random.NextDouble() >= Missing);
        });
        var scene = scenes.Write(
            $"seed {seed}", site,
            stands.SelectMany((stand, time) => stand.Measure(random, Sigma).Select(range => range with { Time = time })));

        // The ranges are read back, so that the reference sees them rounded as the executable does.
        var (epochs, solved) = (scene.Epochs(), scene.Solve(agvEdge, Scene.Plain));
        return stands.Select((stand, index) =>
        {
            var (name, reference) = ($"{scene.Name}, pose {index}", new LeastSquares(stand, epochs[index].Ranges, Sigma));
            if (solved[index].Pose is not { } pose)
            {
                return new Trial(name, null, null);
            }

            var found = Motion.Of(pose);
            double Above(Motion minimum) => reference.ChiSquare(found) - reference.ChiSquare(minimum);

            return new Trial(name, Above(reference.Descend(found)), Above(reference.Global(random, Starts)));
        });
    }

    private static bool TracksAlike(Tool agvEdge, Scene scene)
    {
        var theirs = scene.Solve(agvEdge, Scene.Tracked);
        var ours = scene.Solve(Tool.AgvEdge(Benchmark.OwnExecutable), Scene.Tracked);
        var differences = theirs.Zip(ours, Difference).ToList();
        return Benchmark.Judge(
            $"{scene.Name}: states, poses and bounds are this build's, within {SameTrack} "
            + $"({differences.Count(difference => difference <= SameTrack)} of {ours.Length}, at worst {differences.Max():G2})",
            theirs.Length == ours.Length && differences.All(difference => difference <= SameTrack));
    }

    private static double Difference(SolvedEpoch one, SolvedEpoch other)
    {
        if (one.State == other.State && one.Pose is { } a && other.Pose is { } b)
        {
            return Math.Max(
                Motion.Of(a).StepTo(Motion.Of(b), PoseMode.Spatial).InfinityNorm(), Math.Abs(one.Bound - other.Bound));
        }

        return one == other ? 0 : double.PositiveInfinity;
    }

    /// <summary>How far a pose's χ² is above the nearest minimum and the best one; null if it was lost.</summary>
    private sealed record Trial(string Name, double? AboveLocal, double? AboveGlobal);
}
