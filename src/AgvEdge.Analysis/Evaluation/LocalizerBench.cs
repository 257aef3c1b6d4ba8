using System.Diagnostics;
using System.Runtime;
using AgvEdge.Analysis.Baselines;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Evaluation;

internal sealed record BenchResult(
    int Epochs, double MeanMicroseconds, double P99Microseconds, double MaxMicroseconds, double AllocatedBytesPerEpoch);

/// <summary>
/// Times <see cref="Localizer.Locate"/>, or a baseline, over a recording's epochs. Each pass has a new localizer.
/// </summary>
internal sealed class LocalizerBench
{
    /// <summary>The epochs are held in memory, so of a longer recording only the start is timed.</summary>
    public const int MaxRanges = 1_000_000;

    private static readonly TimeSpan MeasuringTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(15);

    // The runtime waits 0.1 s between the tiers of its compiler, and ten times that on a single core.
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(Environment.ProcessorCount == 1 ? 2.5 : 0.5);

    private readonly List<(double Time, RangeMeasurement[] Ranges)> epochs = [];
    private readonly Func<Func<double, ReadOnlySpan<RangeMeasurement>, PoseEstimate>> createLocalizer;

    public LocalizerBench(Recording recording, LocalizerOptions options, double epochSeconds, Baseline? baseline = null)
    {
        createLocalizer = () =>
            baseline is { } rival ? recording.CreateBaseline(rival, options).Locate : recording.CreateLocalizer(options).Locate;
        var start = recording with { Ranges = recording.Ranges.Take(MaxRanges) };
        start.Play(epochSeconds, (time, ranges) => epochs.Add((time, ranges.ToArray())));
    }

    public BenchResult Run()
    {
        WarmUp();
        Distribution passes = new(), calls = new();
        var allocated = 0L;
        var started = Stopwatch.GetTimestamp();
        do
        {
            var pass = TimeWholePass();
            passes.Add(pass.Microseconds / epochs.Count);
            allocated += pass.Bytes;
            TimeEachCall(calls);
        }
        while (Stopwatch.GetElapsedTime(started) < MeasuringTime);

        // The median pass, because a pass that another process interrupted says nothing of the localizer.
        var mean = passes.Median;
        return new(epochs.Count, mean, calls.Quantile(0.99), calls.Worst, (double)allocated / passes.Count / epochs.Count);
    }

    private static double MicrosecondsSince(long timestamp) => (Stopwatch.GetTimestamp() - timestamp) * 1e6 / Stopwatch.Frequency;

    /// <summary>Runs until the JIT compiler has nothing more to do.</summary>
    private void WarmUp()
    {
        var started = Stopwatch.GetTimestamp();
        var (compiled, quietSince) = (-1L, started);
        Distribution unused = new();
        do
        {
            TimeWholePass();
            TimeEachCall(unused);
            if (JitInfo.GetCompiledMethodCount() is var count && count != compiled)
            {
                (compiled, quietSince) = (count, Stopwatch.GetTimestamp());
            }
        }
        while (Stopwatch.GetElapsedTime(quietSince) < QuietTime && Stopwatch.GetElapsedTime(started) < LongestWarmUp);
    }

    /// <summary>Reads the clock twice only, so that its cost is no part of the mean.</summary>
    private (double Microseconds, long Bytes) TimeWholePass()
    {
        var locate = createLocalizer();
        var bytes = GC.GetAllocatedBytesForCurrentThread();
        var started = Stopwatch.GetTimestamp();
        foreach (var (time, ranges) in epochs)
        {
            locate(time, ranges);
        }

        return (MicrosecondsSince(started), GC.GetAllocatedBytesForCurrentThread() - bytes);
    }

    private void TimeEachCall(Distribution calls)
    {
        var locate = createLocalizer();
        foreach (var (time, ranges) in epochs)
        {
            var started = Stopwatch.GetTimestamp();
            locate(time, ranges);
            calls.Add(MicrosecondsSince(started));
        }
    }
}
