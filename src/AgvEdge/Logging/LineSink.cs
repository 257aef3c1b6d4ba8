using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace AgvEdge.Logging;

/// <summary>
/// Writes one line an event, and repeats as a count. It has a thread of its own, because a stalled terminal or journal must
/// hold up neither the poses nor the thread pool; lines that find the queue full are counted and dropped.
/// </summary>
internal sealed class LineSink : ILogEventSink, IDisposable
{
    public const int Capacity = 1024;

    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(0.25);

    private readonly BlockingCollection<LogEvent?> queue = new(Capacity);
    private readonly RepeatFolder repeats = new();
    private readonly TextWriter output;
    private readonly bool journal;
    private readonly TimeSpan summaryPeriod;
    private readonly Thread writer;
    private volatile bool closing;
    private int dropped;

    /// <param name="journal">Begin each line with its syslog priority, for journald, instead of the time and level.</param>
    /// <param name="summaryPeriod">How often the repeats are counted up; a minute by default.</param>
    public LineSink(TextWriter output, bool journal, TimeSpan? summaryPeriod = null)
    {
        (this.output, this.journal, this.summaryPeriod) = (output, journal, summaryPeriod ?? TimeSpan.FromMinutes(1));
        writer = new(WriteAll) { Name = "log", IsBackground = true };
        writer.Start();
    }

    public void Emit(LogEvent logEvent)
    {
        if (!queue.TryAdd(logEvent))
        {
            Interlocked.Increment(ref dropped);
        }
    }

    /// <summary>The queue stays open, because a thread that was left behind may yet log.</summary>
    public void Dispose()
    {
        closing = true;
        queue.TryAdd(null);
        writer.Join(DrainTime);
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

    private void WriteAll()
    {
        do
        {
            var begun = Stopwatch.GetTimestamp();
            while (summaryPeriod - Stopwatch.GetElapsedTime(begun) is { Ticks: > 0 } left
                && queue.TryTake(out var logEvent, closing ? TimeSpan.Zero : left)
                && logEvent is not null)
            {
                Write(logEvent);
            }

            repeats.Summarize().ForEach(line => WriteLine(DateTimeOffset.UtcNow, line.Level, line.Text));
        }
        while (!closing || queue.Count > 0);
    }

    private void Write(LogEvent logEvent)
    {
        var text = Render(logEvent);
        if (logEvent.Exception is not null || repeats.Admit(logEvent.Level, text))
        {
            WriteLine(logEvent.Timestamp, logEvent.Level, text);
        }

        foreach (var line in logEvent.Exception?.ToString().Split(Environment.NewLine) ?? [])
        {
            WriteLine(logEvent.Timestamp, logEvent.Level, $"  {line}");
        }

        if (queue.Count == 0 && Interlocked.Exchange(ref dropped, 0) is > 0 and var count)
        {
            WriteLine(logEvent.Timestamp, LogEventLevel.Warning, $"{count} log lines were dropped: the log is read too slowly.");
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
