using System.Collections.Concurrent;
using AgvEdge.Analysis.Simulation;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>A method's mean time for a run of a scene at σ = 0.1 m.</summary>
internal sealed record RunTime(PaperScene Scene, Contender Method, double Microseconds);

/// <summary>The results of every experiment of the paper, and of ours beside them.</summary>
internal sealed record Experiments(
    int Runs,
    int Seed,
    IReadOnlyList<NoisePoint> Noise,
    IReadOnlyList<GlobalMinimumRate> GlobalMinima,
    IReadOnlyList<RunTime> RunTimes,
    IReadOnlyList<WarehouseRun> Drives)
{
    // The share of the whole time that each part takes, roughly.
    private const double SweepShare = 0.8, MinimaShare = 0.03, RunTimesShare = 0.1, DrivesShare = 0.07;

    /// <summary>Each job seeds its own generator, so no error depends on the order in which the cores take them.</summary>
    public static Experiments Run(int runs, int seed, Action<double> progress)
    {
        var done = 0.0;
        Lock gate = new();

        TResult[] Each<TJob, TResult>(TJob[] jobs, double share, int cores, Func<TJob, TResult> run)
        {
            var results = new TResult[jobs.Length];
            var oneByOne = Partitioner.Create(Enumerable.Range(0, jobs.Length), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = cores }, index =>
            {
                results[index] = run(jobs[index]);
                lock (gate)
                {
                    progress(done += share / jobs.Length);
                }
            });
            return results;
        }

        var points = from step in Enumerable.Range(1, 10) from scene in PaperScene.Both select (scene, sigma: step / 10.0);
        var noise = Each(
            [.. points], SweepShare, Environment.ProcessorCount, job => NoisePoint.Measure(job.scene, job.sigma, runs, seed));
        Trial[] trials =
        [
            .. PaperScene.Both.SelectMany(scene => new[] { scene.Simulate(0.1, runs, seed), scene.Simulate(1, runs, seed) }),
            Trial.InWarehouse("Warehouse", Routes.Paper, 0.1, seed),
            Trial.InWarehouse("Warehouse", Routes.Paper, 0.3, seed),
            Trial.InWarehouse("Warehouse tour with 30 % of ranges lost", Routes.Tour(), 0.1, seed, lostShare: 0.3),
        ];
        var minima = Each(trials, MinimaShare, Environment.ProcessorCount, trial => GlobalMinimumRate.Measure(trial, seed));

        // What is timed runs last, when the code is warm, and alone.
        var timing = TimeSpan.FromMilliseconds(2 * Math.Min(runs, 1000));
        var timed = from scene in PaperScene.Both from method in Contender.OfThePaper select (scene, method);
        var times = Each([.. timed], RunTimesShare, 1, job =>
            new RunTime(
                job.scene, job.method, job.method.Run(job.scene.Simulate(0.1, runs, seed), timing).Microseconds.Average()));
        var drives = Each([0.1, 0.3], DrivesShare, 1, sigma => WarehouseRun.Measure(sigma, seed, timing));
        return new(runs, seed, noise, minima, times, drives);
    }
}
