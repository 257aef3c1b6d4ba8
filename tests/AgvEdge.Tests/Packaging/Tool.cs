using System.Diagnostics;

namespace AgvEdge.Tests.Packaging;

/// <summary>Runs a build tool or a script that must succeed.</summary>
internal static class Tool
{
    /// <returns>Its standard output.</returns>
    public static async Task<string> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        Assert.True(process.ExitCode == 0, $"{start.FileName} exited with {process.ExitCode}:\n{await output}{await error}");
        return await output;
    }
}
