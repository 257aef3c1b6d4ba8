using System.Globalization;
using System.Threading.Channels;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace AgvEdge.Logging;

/// <summary>
/// Writes one line an event. The writing is done in the background, because a stalled terminal or journal must not hold up
/// the thread that makes the poses; lines that find the queue full are counted and dropped.
/// </summary>
internal sealed class LineSink : ILogEventSink, IDisposable
{
    public const int Capacity = 1024;

    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(0.25);

    private readonly Channel<LogEvent> queue = Channel.CreateBounded<LogEvent>(Capacity);
    private readonly TextWriter output;
    private readonly bool journal;
    private readonly Task writing;
    private int dropped;

    /// <param name="journal">Begin each line with its syslog priority, for journald, instead of the time and level.</param>
    public LineSink(TextWriter output, bool journal)
    {
        this.output = output;
        this.journal = journal;
        writing = Task.Run(WriteAsync);
    }

    public void Emit(LogEvent logEvent)
    {
        if (!queue.Writer.TryWrite(logEvent))
        {
            Interlocked.Increment(ref dropped);
        }
    }

    public void Dispose()
    {
        queue.Writer.TryComplete();
        writing.Wait(DrainTime);
    }

    // Serilog's own rendering puts every string in quotes.
    private static string Render(LogEvent logEvent)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        foreach (var token in logEvent.MessageTemplate.Tokens)
        {
            if (token is PropertyToken property
                && logEvent.Properties.GetValueOrDefault(property.PropertyName) is ScalarValue { Value: string value })
            {
                text.Write(value);
            }
            else
            {
                token.Render(logEvent.Properties, text, CultureInfo.InvariantCulture);
            }
        }

        return text.ToString();
    }

    private async Task WriteAsync()
    {
        await foreach (var logEvent in queue.Reader.ReadAllAsync())
        {
            WriteLine(logEvent.Timestamp, logEvent.Level, Render(logEvent));
            foreach (var line in logEvent.Exception?.ToString().Split(Environment.NewLine) ?? [])
            {
                WriteLine(logEvent.Timestamp, logEvent.Level, $"  {line}");
            }

            if (queue.Reader.Count == 0 && Interlocked.Exchange(ref dropped, 0) is > 0 and var count)
            {
                WriteLine(
                    logEvent.Timestamp, LogEventLevel.Warning, $"{count} log lines were dropped: the log is read too slowly.");
            }
        }
    }

    private void WriteLine(DateTimeOffset time, LogEventLevel level, string message)
    {
        var (priority, label) = level switch
        {
            LogEventLevel.Fatal => (2, "fatal"),
            LogEventLevel.Error => (3, "error"),
            LogEventLevel.Warning => (4, "warning"),
            LogEventLevel.Information => (6, "info"),
            _ => (7, "debug"),
        };
        var prefix = journal ? $"<{priority}>" : FormattableString.Invariant($"{time.UtcDateTime:HH:mm:ss.fff}Z {label}: ");
        try
        {
            output.WriteLine(prefix + PlainText.Escape(message));
        }
        catch (IOException)
        {
            // A full disk under the log is no reason to stop a vehicle.
            Interlocked.Increment(ref dropped);
        }
    }
}
