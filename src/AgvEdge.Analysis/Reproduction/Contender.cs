using System.Diagnostics;
using AgvEdge.Analysis.Baselines;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>What a method made of each epoch of a trial. An error is null where it gave no pose.</summary>
internal sealed record Outcome(Contender Method, PoseError?[] Errors, double[] Microseconds)
{
    public IEnumerable<PoseError> Solved => Errors.OfType<PoseError>();

    public PoseError Rms => new(RmsOf(error => error.Position), RmsOf(error => error.Rotation));

    private double RmsOf(Func<PoseError, double> part) =>
        Math.Sqrt(Solved.Select(part).DefaultIfEmpty(double.NaN).Average(value => value * value));
}

/// <summary>A way from ranges to poses. <paramref name="Start"/> makes a new solver for one pass over a trial.</summary>
internal sealed record Contender(string Name, Func<Trial, Func<TrialEpoch, Pose?>> Start)
{
    public static Contender ErblEdmc { get; } = new("ERBL-EDMC", trial => Locating(trial, Processing.Plain, PoseState.Ok));

    public static Contender Sdr { get; } = new("SDR", trial => Solving(new Sdr(trial.Anchors, trial.Tags, trial.Options)));

    public static Contender Dac { get; } = new("DAC", trial => Solving(new Dac(trial.Anchors, trial.Tags, trial.Options)));

    /// <summary>Best guesses count too: leaving out what the tracker doubts would flatter it beside the others.</summary>
    public static Contender Tracked { get; } = new("Tracked", trial => Locating(trial, Processing.Tracked, PoseState.Unreliable));

    public static IReadOnlyList<Contender> OfThePaper { get; } = [Dac, Sdr, ErblEdmc];

    /// <summary>
    /// Passes over the trial once, and again until <paramref name="timing"/> of processor time is spent. Each epoch keeps
    /// its fastest time, which leaves out the compiler and other processes.
    /// </summary>
    public Outcome Run(Trial trial, TimeSpan timing = default)
    {
        Outcome outcome = new(this, new PoseError?[trial.Epochs.Length], [.. trial.Epochs.Select(_ => double.PositiveInfinity)]);
        var began = Environment.CpuUsage.TotalTime;
        do
        {
            var solve = Start(trial);
            foreach (var (index, epoch) in trial.Epochs.Index())
            {
                var started = Stopwatch.GetTimestamp();
                var pose = solve(epoch);
                var microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;
                outcome.Microseconds[index] = Math.Min(outcome.Microseconds[index], microseconds);
                outcome.Errors[index] = trial.ErrorOf(pose, epoch.Truth);
            }
        }
        while (Environment.CpuUsage.TotalTime - began < timing);

        return outcome;
    }

    private static Func<TrialEpoch, Pose?> Solving(IBaseline baseline) => epoch => baseline.Solve(epoch.Ranges);

    private static Func<TrialEpoch, Pose?> Locating(Trial trial, Processing processing, PoseState least)
    {
        Localizer localizer = new(trial.Anchors, trial.Tags, trial.Options with { Processing = processing });
        return epoch =>
            localizer.Locate(epoch.Time, epoch.Ranges) is var estimate && estimate.State >= least ? estimate.Pose : null;
    }
}
