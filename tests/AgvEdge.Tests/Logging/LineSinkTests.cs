using System.Collections.Concurrent;
using AgvEdge.Logging;
using Serilog;

namespace AgvEdge.Tests.Logging;

public sealed class LineSinkTests
{
    [Fact]
    public async Task UsersTextStaysOnItsLineBehindTheJournalPriority()
    {
        using var output = new HeldWriter();
        using var log = new LoggerConfiguration().WriteTo.Sink(new LineSink(output, journal: true)).CreateLogger();
        output.Released.SetResult();

        new LinkLog(log).Warn("tag {a}\n<2>\u001b[2J");

        await Eventually.TrueAsync(() => !output.Lines.IsEmpty, "the line is written");
        Assert.Equal(@"<4>tag {a}\u000a<2>\u001b[2J", Assert.Single(output.Lines));
    }

    [Fact]
    public async Task AStalledReaderCostsCountedLinesAndNoWaiting()
    {
        using var output = new HeldWriter();
        using var log = new LoggerConfiguration().WriteTo.Sink(new LineSink(output, journal: true)).CreateLogger();
        log.Information("first");
        await Eventually.TrueAsync(() => !output.Lines.IsEmpty, "the writer has stalled");

        for (var i = 0; i < LineSink.Capacity + 7; i++)
        {
            log.Information("more");
        }

        output.Released.SetResult();
        await Eventually.TrueAsync(() => output.Lines.Count == LineSink.Capacity + 2, "the queue is written");
        Assert.StartsWith("<4>7 log lines were dropped", output.Lines.Last());
    }

    private sealed class HeldWriter : StringWriter
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public TaskCompletionSource Released { get; } = new();

        public override void WriteLine(string value)
        {
            Lines.Enqueue(value);
            Released.Task.Wait();
        }
    }
}
