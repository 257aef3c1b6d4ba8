using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace AgvEdge.Logging;

internal static class DaemonLog
{
    /// <summary>A logger on standard error. Dispose it to see its last lines.</summary>
    public static Logger Create(LogEventLevel level) => new LoggerConfiguration()
        .MinimumLevel.Is(level)
        .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
        .WriteTo.Sink(new LineSink(Console.Error, IsJournal()))
        .CreateLogger();

    /// <summary>
    /// Says why the program ends. In the journal each line is an error, so that <c>journalctl -p err</c> shows it.
    /// </summary>
    public static void WriteFailure(string message) =>
        Console.Error.WriteLine(IsJournal() ? "<3>" + message.ReplaceLineEndings("\n<3>") : message);

    // systemd sets JOURNAL_STREAM to the device and inode of the stream. A terminal started by a service inherits the
    // variable, so standard error must be that very socket.
    private static bool IsJournal() =>
        OperatingSystem.IsLinux()
        && Environment.GetEnvironmentVariable("JOURNAL_STREAM")?.Split(':') is [_, var inode]
        && new FileInfo("/proc/self/fd/2").LinkTarget?.EndsWith($":[{inode}]", StringComparison.Ordinal) == true;
}
