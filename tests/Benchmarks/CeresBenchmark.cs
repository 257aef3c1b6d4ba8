using System.CommandLine;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Tests.Support;

namespace AgvEdge.Benchmarks;

internal static class CeresBenchmark
{
    private const double MostPlain = 0.5;
    private const double MostTracked = 1.5;

    // A tenth of a range's noise, and as much at the end of a 2 m arm.
    private const double SameMetres = 0.01;
    private const double SameRadians = 0.005;
    private const double LeastAgreement = 0.99;

    public static Command Create()
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "A planar recording with a truth.csv. Without it, warehouse-paper.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var height = new Option<double>("--height")
        {
            Description = "Of the vehicle frame in DIR.",
            DefaultValueFactory = _ => Warehouse.Height,
        };
        var rounds = new Option<int>("--rounds") { Description = "Each side's best round counts.", DefaultValueFactory = _ => 5 };
        var command = Benchmark.Create(
            "ceres",
            "Times the localizer, Ceres Solver and its TinySolver in turn on one recording.",
            (executable, parsed) =>
            {
                using var scenes = new Scenes();
                var scene = parsed.GetValue(folder) is { } path
                    ? new(path, path, PoseMode.Planar, parsed.GetValue(height))
                    : scenes.WarehousePaper();
                return Task.FromResult(Run(Tool.AgvEdge(executable), scene, Math.Max(parsed.GetValue(rounds), 1)));
            },
            height,
            rounds);
        command.Add(folder);
        return command;
    }

    private static bool Run(Tool agvEdge, Scene scene, int count)
    {
        using var folder = new TempFolder();
        var peer = new CeresPeer(scene, folder);
        var rounds = Enumerable.Range(0, count)
            .Select(_ => (Plain: scene.Bench(agvEdge, Scene.Plain), Peer: peer.Run(),
                Tracked: scene.Bench(agvEdge, Scene.Tracked)))
            .ToList();
        var times = rounds.ConvertAll(round => round.Peer.Times);
        var (solve, tiny) = (times.Min(time => Math.Min(time.Solve, time.SolveByRange)), times.Min(time => time.Tiny));
        var plain = rounds.Min(round => round.Plain.MeanMicroseconds);
        var tracked = rounds.Min(round => round.Tracked.MeanMicroseconds);
        void Row(string name, double time) => Console.WriteLine($"| {name} | {time:F2} | {time / solve:F2} | {time / tiny:F2} |");

        Console.WriteLine($"{scene.Name}, Ceres {times[0].Version}, best of {count} rounds, {Benchmark.Load()}\n");
        Console.WriteLine("| Solver | µs an epoch | × Ceres' `Solve` | × TinySolver |\n|---|---|---|---|");
        Row("Ceres' `Solve`", times.Min(time => time.Solve));
        Row("Ceres, with building the `Problem`", times.Min(time => time.WithProblem));
        Row("Ceres' `Solve`, a residual block for each range", times.Min(time => time.SolveByRange));
        Row("TinySolver", tiny);
        Row("`bench --plain`", plain);
        Row("`bench --drive wheeled`", tracked);
        Console.WriteLine();

        var ours = scene.Solve(agvEdge, Scene.Plain);
        return Agrees("Ceres", rounds[0].Peer.ByCeres, ours)
            & Agrees("TinySolver", rounds[0].Peer.ByTiny, ours)
            & Benchmark.Judge($"--plain takes at most {MostPlain} × Ceres' Solve", plain <= MostPlain * solve)
            & Benchmark.Judge($"--drive wheeled takes at most {MostTracked} × Ceres' Solve", tracked <= MostTracked * solve)
            & Benchmark.Judge(
                "nothing is allocated",
                rounds.All(round => round.Plain.AllocatedBytesPerEpoch == 0 && round.Tracked.AllocatedBytesPerEpoch == 0));
    }

    private static bool Agrees(string peer, Pose[] theirs, SolvedEpoch[] ours)
    {
        var same = theirs.Zip(ours).Count(pair => pair.Second.Pose is { } pose
            && (pose.Position - pair.First.Position).HorizontalLength <= SameMetres
            && Math.Abs(Angle.Wrap(pose.Yaw - pair.First.Yaw)) <= SameRadians);
        return Benchmark.Judge(
            $"{peer} reaches our pose, within {SameMetres} m and {SameRadians} rad, in {LeastAgreement:P0} of the epochs "
            + $"({same} of {theirs.Length})",
            same >= LeastAgreement * theirs.Length);
    }
}
