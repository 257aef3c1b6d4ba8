using System.Collections.Concurrent;
using System.CommandLine;
using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Benchmarks;

internal static class ServiceBenchmark
{
    public static Command Create()
    {
        var seconds = new Option<int>("--seconds")
        {
            Description = "How long to measure after the first pose.",
            DefaultValueFactory = _ => 60,
        };
        var protocol =
            new Option<string>("--protocol") { Description = "What the tags speak.", DefaultValueFactory = _ => "linktrack" };
        var awake = new Option<bool>("--awake")
        {
            Description = "Keep the cores from sleeping, which leaves out the time that the machine takes to wake one.",
        };
        var settings = LiveSite.SettingsOption();
        return Benchmark.Create(
            "service",
            "Measures latency, memory, processor share and the time to the first pose, with three tags at 10 Hz and Mosquitto.",
            async (executable, parsed) =>
            {
                using var cores = parsed.GetValue(awake) ? new WakefulCores() : null;
                return await RunAsync(
                    executable, Protocol.Find(parsed.GetValue(protocol)), parsed.GetValue(seconds), parsed.GetValue(settings));
            },
            seconds,
            protocol,
            awake,
            settings);
    }

    private static async Task<bool> RunAsync(string executable, Protocol protocol, int seconds, string[] settings)
    {
        ConcurrentQueue<DateTimeOffset> writes = new();
        List<(DateTimeOffset Stamp, DateTimeOffset Arrival)> poses = [];
        TaskCompletionSource<DateTimeOffset> firstOk = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using var site = new LiveSite();
        await site.ListenAsync((pose, arrival) =>
        {
            // The first ok pose is left out of the latencies, as part of the start.
            var state = pose.GetProperty("state").GetString();
            if (firstOk.Task.IsCompleted && pose.GetProperty("ranges").GetInt32() > 0)
            {
                poses.Add((pose.GetProperty("timestamp").GetDateTimeOffset(), arrival));
            }
            else if (state == "ok")
            {
                firstOk.TrySetResult(arrival);
            }
        });
        using var rig = new TagRig(Benchmark.Rig(protocol, 3) with
        {
            StandIn = (kind, tag, surroundings) => SimulatedTags.Create(kind, tag, new TimedLine(surroundings, writes)),
        });

        var configuration = site.Configure(rig, settings);
        var started = DateTimeOffset.UtcNow;
        using var daemon = new MeasuredProcess(executable, "run", "--config", configuration);
        var start = (await firstOk.Task.WaitAsync(TimeSpan.FromMinutes(1)) - started).TotalSeconds;
        var before = daemon.Sample();
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        var after = daemon.Sample();
        site.StopListening();

        // A pose is stamped with the time of its last round, so the write nearest to the stamp is that round's.
        DateTimeOffset Cause((DateTimeOffset Stamp, DateTimeOffset Arrival) pose) =>
            writes.Where(write => write <= pose.Arrival).MinBy(write => (write - pose.Stamp).Duration());
        var latencies = poses.Select(pose => (pose.Arrival - Cause(pose)).TotalMilliseconds).ToArray();
        var afterRead = poses.Select(pose => (pose.Arrival - pose.Stamp).TotalMilliseconds).Percentile(99);
        var (median, tail) = (latencies.Median(), latencies.Percentile(99));
        var share = 100 * (after.Processor - before.Processor) / (after.Wall - before.Wall);
        Console.WriteLine(
            $"{latencies.Length} poses in {seconds} s, the slowest after {latencies.Maximum():F2} ms; {Benchmark.Load()}");
        Console.WriteLine($"99th percentile from the time stamp, which is cut to whole milliseconds: {afterRead:F2} ms");
        return Benchmark.Judge("nine poses a second or more", latencies.Length >= 9 * seconds)
            & Benchmark.Judge($"median latency {median:F2} ms, of 2", median <= 2)
            & Benchmark.Judge($"99th percentile {tail:F2} ms, of 5", tail <= 5)
            & Benchmark.Judge($"peak resident memory {after.PeakMegabytes:F1} MB, of 30", after.PeakMegabytes <= 30)
            & Benchmark.Judge($"processor {share:F2} % of a core, of 3", share <= 3)
            & Benchmark.Judge($"start to first ok pose {start:F2} s, of 1", start <= 1);
    }

    /// <summary>Notes the time just before each write, so that the write itself counts as latency.</summary>
    private sealed class TimedLine(ITagSurroundings line, ConcurrentQueue<DateTimeOffset> writes) : ITagSurroundings
    {
        public void Send(ReadOnlySpan<byte> bytes)
        {
            writes.Enqueue(DateTimeOffset.UtcNow);
            line.Send(bytes);
        }

        public ReadOnlySpan<Reading> Measure(double now) => line.Measure(now);
    }
}
