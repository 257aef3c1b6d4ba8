using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Benchmarks;

/// <summary>
/// The daemon's clock cannot be sped up, so the tags are: the vehicle drives at its usual speed, and is ranged far more often.
/// </summary>
internal static class SoakBenchmark
{
    private const int TagCount = 3;
    private const double Rate = 6000;

    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(1), Calm = TimeSpan.FromSeconds(3);

    public static Command Create()
    {
        var epochs = new Option<int>("--epochs")
        {
            Description = "How many the daemon is to solve.",
            DefaultValueFactory = _ => 1_000_000,
        };
        var settings = LiveSite.SettingsOption();
        return Benchmark.Create(
            "soak",
            "Sends a million epochs through the daemon while tags are unplugged and the broker is killed. Linux only.",
            (executable, parsed) => RunAsync(executable, parsed.GetValue(epochs), parsed.GetValue(settings)),
            epochs,
            settings);
    }

    private static async Task<bool> RunAsync(string executable, int epochs, string[] settings)
    {
        using var site = new LiveSite();
        var hurried = Benchmark.Rig(Protocol.Find("linktrack"), TagCount) with
        {
            Period = 1 / Rate,
            InTurn = false,
            LinkFolder = site.Folder.Path,
        };
        using var rig = new TagRig(hurried with { Pause = () => _ = Sleep((uint)(0.5e6 / Rate)) });
        var audit = new PoseAudit(rig);
        await site.ListenAsync((pose, _) => audit.Add(pose));
        using var daemon = new MeasuredProcess(executable, "run", "--config", site.Configure(rig, settings));

        List<Holdings> held = [];
        var (faults, recoveries) = (0, 0);
        await audit.NextOkAsync();
        for (; audit.Epochs < epochs && recoveries == faults; faults++)
        {
            await StageFaultAsync(faults, rig, site);
            await Task.Delay(Calm);
            recoveries += await audit.NextOkAsync() ? 1 : 0;
            held.Add(Holdings.Of(daemon.Id));
            Console.WriteLine($"{audit.Epochs} epochs: {held[^1]}");
        }

        site.StopListening();
        Console.WriteLine($"{daemon.Sample()}; {Benchmark.Load()}\n{audit}");

        // In the first third the heap and the thread pool are still finding their size.
        var third = Math.Max(1, held.Count / 3);
        var (middle, last) = (Holdings.Median(held.SkipLast(third).TakeLast(third)), Holdings.Median(held.TakeLast(third)));
        return Benchmark.Judge($"ok poses again after {recoveries} of {faults} faults", faults > 0 && recoveries == faults)
            & Benchmark.Judge(
                $"flat memory: {middle.Megabytes:F1} MB, then {last.Megabytes:F1}", last.Megabytes <= middle.Megabytes + 1)
            & Benchmark.Judge($"flat threads: {middle.Threads}, then {last.Threads}", last.Threads <= middle.Threads + 2)
            & Benchmark.Judge(
                $"flat file descriptors: {middle.Descriptors}, then {last.Descriptors}", last.Descriptors <= middle.Descriptors + 1)
            & Benchmark.Judge($"{audit.Wrong} wrong ok poses", audit.Wrong == 0);
    }

    /// <summary>
    /// In turn: one tag hangs up, the broker dies, two tags go quiet with their ports open, and all of it at once.
    /// </summary>
    private static async Task StageFaultAsync(int number, TagRig rig, LiveSite site)
    {
        var (count, hangUp, kill) = (number % 4) switch
        {
            0 => (1, true, false),
            1 => (0, false, true),
            2 => (2, false, false),
            _ => (TagCount, true, true),
        };
        var tags = Enumerable.Range(number, count).Select(index => rig.Tags[index % TagCount]).ToList();
        tags.ForEach(tag => tag.Unplug(hangUp));
        if (kill)
        {
            site.Broker.Kill();
        }

        await Task.Delay(Outage);
        tags.ForEach(tag => tag.Replug());
        if (kill)
        {
            await site.Broker.StartAsync();
        }
    }

    // Thread.Sleep knows nothing shorter than a millisecond.
    [DllImport("libc", EntryPoint = "usleep")]
    private static extern int Sleep(uint microseconds);

    private sealed record Holdings(double Megabytes, double Threads, double Descriptors)
    {
        public static Holdings Of(int id)
        {
            using var process = Process.GetProcessById(id);
            return new(
                process.WorkingSet64 / 1e6, process.Threads.Count, Directory.GetFileSystemEntries($"/proc/{id}/fd").Length);
        }

        public static Holdings Median(IEnumerable<Holdings> all) =>
            new(
                all.Select(each => each.Megabytes).Median(), all.Select(each => each.Threads).Median(),
                all.Select(each => each.Descriptors).Median());

        public override string ToString() => $"{Megabytes:F1} MB, {Threads} threads, {Descriptors} file descriptors";
    }
}
