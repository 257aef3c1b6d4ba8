using System.Collections.Concurrent;
using AgvEdge.Logging;
using Serilog;
using Serilog.Events;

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
            log.Information("line {Number}", i);
        }

        output.Released.SetResult();
        await Eventually.TrueAsync(() => output.Lines.Count == LineSink.Capacity + 2, "the queue is written");
        Assert.StartsWith("<4>7 log lines were dropped", output.Lines.Last());
    }

    [Fact]
    public void AFlappingFaultIsLoggedOnceAndCountedAtTheEnd()
    {
        var folder = new RepeatFolder();
        (LogEventLevel Level, string Text) good = (LogEventLevel.Information, "ranging"), bad = (LogEventLevel.Warning, "gone");
        var lines = Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? good : bad);

        Assert.Equal([good, bad, good], lines.Where(line => folder.Admit(line.Level, line.Text)).ToList());
        Assert.Equal([(good.Level, "ranging (repeated 48 times)"), (bad.Level, "gone (repeated 49 times)")], folder.Summarize());
        Assert.False(folder.Admit(bad.Level, bad.Text));
        Assert.Equal([(bad.Level, "gone (repeated once)")], folder.Summarize());
        Assert.Empty(folder.Summarize());
        Assert.True(folder.Admit(bad.Level, bad.Text));
    }

    [Fact]
    public async Task TheCountComesWithNoFurtherLine()
    {
        using var output = new HeldWriter();
        output.Released.SetResult();
        using var log =
            new LoggerConfiguration().WriteTo.Sink(new LineSink(output, journal: true, TimeSpan.FromSeconds(1))).CreateLogger();

        log.Error("fault");
        log.Error("fault");

        await Eventually.TrueAsync(() => output.Lines.Count == 2, "the count is written");
        Assert.Equal(["<3>fault", "<3>fault (repeated once)"], output.Lines);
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
