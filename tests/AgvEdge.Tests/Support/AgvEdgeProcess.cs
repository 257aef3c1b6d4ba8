using System.Diagnostics;
using System.Text;

namespace AgvEdge.Tests.Support;

internal sealed record ProcessResult(int ExitCode, string Output, string Error);

/// <summary>The real executable, run as a user runs it. Disposing of it ends it.</summary>
internal sealed class AgvEdgeProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Task drained;

    private AgvEdgeProcess(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.StandardInput.Close();
        drained = Task.WhenAll(Drain(process.StandardOutput, output), Drain(process.StandardError, error));
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard output so far.</summary>
    public string Output => Snapshot(output);

    /// <summary>Standard error so far.</summary>
    public string Error => Snapshot(error);

    public static AgvEdgeProcess Start(params string[] arguments) => Start(new Dictionary<string, string>(), arguments);

    public static AgvEdgeProcess Start(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        ProcessStartInfo start = new(host, [Path.Combine(AppContext.BaseDirectory, "agv-edge.dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new(start);
    }

    /// <summary>Runs a command to its end.</summary>
    public static async Task<ProcessResult> RunAsync(params string[] arguments)
    {
        using var running = Start(arguments);
        return await running.WaitForExitAsync();
    }

    public async Task<ProcessResult> WaitForExitAsync()
    {
        await Task.WhenAll(process.WaitForExitAsync(), drained).WaitAsync(Patience);
        return new(process.ExitCode, Output, Error);
    }

    /// <summary>Waits until either stream holds <paramref name="text"/>.</summary>
    public async Task WaitForTextAsync(string text)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var hopeless = drained.IsCompleted || waited.Elapsed > Patience;
            var written = Output + Error;
            if (written.Contains(text, StringComparison.Ordinal))
            {
                return;
            }

            Assert.False(hopeless, $"The process did not write '{text}', but:\n{written}");
            await Task.Delay(20);
        }
    }

    /// <summary>Sends a signal by name, such as TERM, INT or STOP. Not on Windows.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Stops it as systemd does.</summary>
    public Task<ProcessResult> StopAsync()
    {
        Signal("TERM");
        return WaitForExitAsync();
    }

    /// <summary>Ends it with no chance to say goodbye.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        drained.Wait(Patience);
        process.Dispose();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    // A thread of its own, because a blocked pipe read would starve the pool on a small machine.
    private static Task Drain(StreamReader stream, StringBuilder text) => Task.Factory.StartNew(
        () =>
        {
            var block = new char[4096];
            for (int count; (count = stream.Read(block)) > 0;)
            {
                lock (text)
                {
                    text.Append(block, 0, count);
                }
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
