using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>The scenarios that are mostly waiting. They start together, and run beside the quick ones.</summary>
public sealed class SlowFaults : IAsyncLifetime
{
    private static readonly Protocol Dwm1001 = Protocol.Find("dwm1001");

    public Task ErrorTextThenMute { get; } = Task.Run(ErrorTextThenMuteAsync);

    public Task Zeros { get; } = Task.Run(ZerosAsync);

    public Task BootAfterOpening { get; } = FaultBench.WithEveryProtocolAsync(BootAfterOpeningAsync);

    public Task BootTextAndNothingMore { get; } = Task.Run(BootTextAndNothingMoreAsync);

    public Task WrongMode { get; } = SideBySide.RunAsync<(string, bool, string)>(
        [("dwm1001", true, null), ("dwm1001", true, "lec"), ("dwm1001", true, "les"), ("dwm1001-shell", false, null)],
        WrongModeAsync);

    public Task InitializeAsync() => Task.CompletedTask;

    // Their tests report the failures.
    public Task DisposeAsync() =>
        Task.WhenAny(Task.WhenAll(ErrorTextThenMute, Zeros, BootAfterOpening, BootTextAndNothingMore, WrongMode));

    private static async Task WrongModeAsync((string Protocol, bool InShell, string Stream) start)
    {
        TwoModeDwm1001 module = null;
        using var bench = new FaultBench(
            Protocol.Find(start.Protocol),
            device: (settings, world) => module = new(settings, world, start.InShell, start.Stream, switchesIgnored: 3),
            configure: FaultBench.WithoutDeviceIds);

        await bench.RoundsAsync(10);
        Assert.Equal(1, module.Switches);
        await bench.AssertBackInUseAsync();
    }

    private static async Task ErrorTextThenMuteAsync()
    {
        using var bench = new FaultBench(Dwm1001);
        await bench.RoundsAsync(3);

        bench.Tamper.Sent = _ =>
        {
            bench.Tamper.Sent = _ => [];
            return [.. "app_error_print: id 0x4001 pc 0x0002A1B4 line 312\r\n"u8];
        };
        await bench.ProblemAsync("reported a fault");
        var mute = MonotonicClock.Now;
        await Task.Delay(TimeSpan.FromSeconds(10));
        Assert.True(bench.Health().Silent);
        Assert.Empty(bench.RangesSince(mute));

        bench.Tamper.Sent = bytes => bytes;
        await bench.AssertBackInUseAsync();
    }

    private static async Task ZerosAsync()
    {
        using var bench = new FaultBench(Dwm1001);
        await bench.RoundsAsync(3);

        bench.Tamper.Measured = _ => new Reading[4];
        await Eventually.TrueAsync(() => bench.Count(TagCounter.NotPositiveRange) > 0, "the zeros have begun");
        var zeros = MonotonicClock.Now;
        await Task.Delay(TimeSpan.FromSeconds(15));
        Assert.Empty(bench.RangesSince(zeros));
        Assert.True(bench.Health().Silent);
        Assert.Contains("hears no anchor", bench.Health().Problem, StringComparison.Ordinal);

        bench.Tamper.Measured = readings => readings;
        await bench.AssertBackInUseAsync();
    }

    private static async Task BootAfterOpeningAsync(Protocol protocol)
    {
        var board = new ResettingBoard();
        using var bench = new FaultBench(
            protocol, device: (settings, world) => board.Running(world, () => SimulatedTags.Create(protocol, settings, world)),
            open: board.Open);

        await bench.RoundsAsync(1);
        Assert.InRange(bench.RangesSince(0)[0].Time - board.BootsAt, 0, FaultBench.BackInUse);
        Assert.Equal(1, bench.Opens);
        bench.AssertEveryRangeIsTrue();
    }

    private static async Task BootTextAndNothingMoreAsync()
    {
        var board = new ResettingBoard();
        using var bench = new FaultBench(Dwm1001, device: (_, world) => board.Running(world, () => null), open: board.Open);

        // A board that is silent after its boot text gets more time after each reset: 5 s, then 10 s.
        await Eventually.TrueAsync(() => bench.Opens == 2, "the silent port is opened again");
        await Task.Delay(TimeSpan.FromSeconds(8));
        Assert.Equal(2, bench.Opens);
    }
}
