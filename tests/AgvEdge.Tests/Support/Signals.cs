using System.Diagnostics;

namespace AgvEdge.Tests.Support;

internal static class Signals
{
    /// <summary>By name, such as <c>TERM</c>: the shell knows the numbers, which differ between systems.</summary>
    public static void Send(string name, int processId)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -s {name} {processId}"]);
        kill.WaitForExit();
    }
}
