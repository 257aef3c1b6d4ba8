using System.Diagnostics;

namespace AgvEdge.Benchmarks;

/// <summary>
/// Does what the kernel's <c>idle=poll</c> does: on each core a loop of the idle class runs, and yields to all other work.
/// A loop ends by itself if this process dies.
/// </summary>
internal sealed class WakefulCores : IDisposable
{
    private readonly Process[] loops =
    [
        .. Enumerable.Range(0, Environment.ProcessorCount).Select(core => Process.Start(
            "taskset", ["-c", $"{core}", "chrt", "--idle", "0", "sh", "-c", "while kill -0 $PPID; do :; done"])),
    ];

    public void Dispose()
    {
        foreach (var loop in loops)
        {
            loop.Kill();
            loop.Dispose();
        }
    }
}
