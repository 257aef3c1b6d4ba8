using System.Diagnostics;

namespace AgvEdge.Benchmarks;

/// <summary>A program and its first arguments, run to its end for what it prints.</summary>
internal sealed class Tool(params string[] command)
{
    /// <param name="launcher">Words to put before the executable, such as an emulator and its options.</param>
    public static Tool AgvEdge(string executable, string launcher = "") => new(
    [
        .. launcher.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        .. Path.GetExtension(executable) == ".dll" ? ["dotnet", executable] : new[] { executable },
    ]);

    /// <returns>The standard output.</returns>
    public string Run(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{string.Join(' ', command)} ended with {process.ExitCode}:\n{errors.Result}");
    }
}
