using System.CommandLine;
using AgvEdge.Tests.Captures;
using AgvEdge.Tests.Support;

namespace AgvEdge.Benchmarks;

internal static class ReplayBenchmark
{
    private const double MostSecondsAnHour = 5;
    private const int LeastPosesAnHour = 35_900;

    // Two runs on the same capture differ by a few percent.
    private const double MemoryTolerance = 1.05;

    public static Command Create()
    {
        var protocol =
            new Option<string>("--protocol") { Description = "Of the three tags.", DefaultValueFactory = _ => "dwm1001" };
        var hours =
            new Option<int>("--hours") { Description = "Of the long capture; 1 for none.", DefaultValueFactory = _ => 10 };
        return Benchmark.Create(
            "replay",
            "Replays an hour's capture of three 10 Hz tags, and then a long one.",
            (executable, parsed) => Task.FromResult(Run(executable, parsed.GetValue(protocol), parsed.GetValue(hours))),
            protocol,
            hours);
    }

    private static bool Run(string executable, string protocol, int hours)
    {
        var one = Measure(executable, protocol, 1);
        var quick = Benchmark.Judge($"an hour replays in under {MostSecondsAnHour} s", one.Wall < MostSecondsAnHour);
        return quick & (hours <= 1 || Benchmark.Judge(
            $"{hours} hours take no more memory than one",
            Measure(executable, protocol, hours).PeakMegabytes <= MemoryTolerance * one.PeakMegabytes));
    }

    private static Usage Measure(string executable, string protocol, int hours)
    {
        using var folder = new TempFolder();
        new VirtualDrive(protocol, protocol, protocol).Run(3600.0 * hours, folder["captures"], maxBytes: hours * 1_000_000_000L);
        var megabytes = new DirectoryInfo(folder["captures"]).GetFiles().Sum(file => file.Length) / 1e6;

        using var replay = new MeasuredProcess(executable, "replay", folder["captures"], "--out", folder["poses.csv"]);
        var usage = replay.RunToEnd();
        var poses = File.ReadLines(folder["poses.csv"]).Count() - 1;
        Console.WriteLine($"{hours} h of {protocol}, {megabytes / hours:F1} MB an hour, {poses} poses: {usage}");
        return poses >= LeastPosesAnHour * hours ? usage : throw new InvalidOperationException("The replay left out poses.");
    }
}
