using System.CommandLine;

namespace AgvEdge.Benchmarks;

/// <summary>What every benchmark has: a name, an executable to measure and targets to meet.</summary>
internal static class Benchmark
{
    /// <param name="run">Gets the executable and the options, and says whether every target was met.</param>
    public static Command Create(string name, string description, Func<string, ParseResult, Task<bool>> run, params Option[] options)
    {
        var executable = new Option<FileInfo>("--executable")
        {
            Description = "Measure this agv-edge, such as a Native AOT build, and not the one built with the benchmarks.",
        }.AcceptExistingOnly();
        var command = new Command(name, description) { executable };
        Array.ForEach(options, command.Options.Add);
        command.SetAction(async parsed =>
            await run(parsed.GetValue(executable)?.FullName ?? Path.Combine(AppContext.BaseDirectory, "agv-edge.dll"), parsed) ? 0 : 1);
        return command;
    }

    public static bool Judge(string target, bool met)
    {
        Console.WriteLine($"{(met ? "met" : "MISSED")}: {target}");
        return met;
    }
}
