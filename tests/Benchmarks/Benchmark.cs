using System.CommandLine;
using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Tests.Support;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Benchmarks;

/// <summary>What every benchmark has: a name, an executable to measure and targets to meet.</summary>
internal static class Benchmark
{
    public static string OwnExecutable { get; } = Path.Combine(AppContext.BaseDirectory, "agv-edge.dll");

    /// <param name="run">Gets the executable and the options, and says whether every target was met.</param>
    public static Command Create(
        string name, string description, Func<string, ParseResult, Task<bool>> run, params Option[] options)
    {
        var executable = new Option<FileInfo>("--executable")
        {
            Description = "Measure this agv-edge, such as a Native AOT build, and not the one built with the benchmarks.",
        }.AcceptExistingOnly();
        var command = new Command(name, description) { executable };
        Array.ForEach(options, command.Options.Add);
        command.SetAction(async parsed =>
        {
            try
            {
                return await run(parsed.GetValue(executable)?.FullName ?? OwnExecutable, parsed) ? 0 : 1;
            }
            catch (InputException mistake)
            {
                await Console.Error.WriteLineAsync(mistake.Message);
                return 2;
            }
        });
        return command;
    }

    /// <summary>Tags going round the warehouse, whose anchors have ids that fit in a byte.</summary>
    public static RigSettings Rig(Protocol protocol, int tags) => new(
        [.. Enumerable.Repeat(protocol, tags)], Routes.Loop(), new(seed: 1))
    {
        AnchorIds = [.. Warehouse.Anchors.Select((_, index) => $"{index + 1}")],
    };

    /// <returns>The path of the configuration file.</returns>
    public static string WriteConfiguration(TempFolder folder, EdgeConfiguration configuration)
    {
        var anchors = configuration.Anchors
            .Select(a => FormattableString.Invariant($"{a.Id},{a.Position.X},{a.Position.Y},{a.Position.Z}\n"));
        folder.Write("anchors.csv", "id,x,y,z\n" + string.Concat(anchors));
        return folder.Write("agv.json", ConfigurationWriter.ToJson(configuration));
    }

    public static string Load() =>
        OperatingSystem.IsLinux() ? $"load average {File.ReadAllText("/proc/loadavg").Split(' ')[0]}" : "load unknown";

    public static bool Judge(string target, bool met)
    {
        Console.WriteLine($"{(met ? "met" : "MISSED")}: {target}");
        return met;
    }
}
