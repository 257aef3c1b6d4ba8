using System.ComponentModel;
using System.Diagnostics;

namespace AgvEdge.Benchmarks;

/// <summary>What a process has used since its start. Times are in seconds.</summary>
internal readonly record struct Usage(double Wall, double Processor, double PeakMegabytes)
{
    public override string ToString() => $"{Wall:F2} s wall, {Processor:F2} s processor, {PeakMegabytes:F1} MB resident at most";
}

/// <summary>A run of agv-edge whose standard error is this program's. Disposing of it ends it.</summary>
internal sealed class MeasuredProcess(string executable, params string[] arguments) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Process process = Path.GetExtension(executable) == ".dll"
        ? Process.Start("dotnet", [executable, .. arguments])
        : Process.Start(executable, arguments);

    private Usage last;

    public int Id => process.Id;

    /// <summary>The system forgets a process's usage when it ends, so from then on this gives the last that was seen.</summary>
    public Usage Sample()
    {
        try
        {
            process.Refresh();
            last = new(0, process.TotalProcessorTime.TotalSeconds, Math.Max(last.PeakMegabytes, process.PeakWorkingSet64 / 1e6));
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            process.WaitForExit();
        }

        return last with { Wall = clock.Elapsed.TotalSeconds };
    }

    public Usage RunToEnd()
    {
        while (!process.WaitForExit(Interval))
        {
            Sample();
        }

        return process.ExitCode == 0 ? Sample() : throw new InvalidOperationException($"agv-edge ended with {process.ExitCode}.");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
