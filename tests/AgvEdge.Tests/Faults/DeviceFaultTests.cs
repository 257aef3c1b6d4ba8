using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>Tags that misbehave, on pseudo-terminals.</summary>
[Collection(RealTime.Name)]
[TestCaseOrderer("AgvEdge.Tests.Faults.SlowLast", "AgvEdge.Tests")]
public class DeviceFaultTests(SlowFaults slow) : IClassFixture<SlowFaults>
{
    private static readonly Protocol Dwm1001 = Protocol.Find("dwm1001");

    [SkippableFact]
    [Trait(SlowLast.Trait, "long")]
    public Task ADwm1001InTheWrongModeIsSwitchedThoughItIgnoresThreeAttempts() => slow.WrongMode;

    [SkippableFact]
    [Trait(SlowLast.Trait, "long")]
    public Task ADwm1001ThatPrintsAnErrorAndFallsMuteIsSilentAndRecovers() => slow.ErrorTextThenMute;

    [SkippableFact]
    [Trait(SlowLast.Trait, "long")]
    public Task WellFormedZerosAreNoRanges() => slow.Zeros;

    [SkippableFact]
    [Trait(SlowLast.Trait, "long")]
    public Task ABoardThatResetsOnOpeningIsWaitedOut() => slow.BootAfterOpening;

    [SkippableFact]
    [Trait(SlowLast.Trait, "long")]
    public Task BootTextDoesNotKeepABoardInALoopOfResets() => slow.BootTextAndNothingMore;

    [SkippableFact]
    public async Task AResultThatIsNotNewIsNoRange()
    {
        using var bench = new FaultBench(Dwm1001);
        var result = Array.Empty<byte>();
        bench.Tamper.Sent = bytes => bytes.Length > 21 ? result = bytes : bytes;
        await bench.RoundsAsync(3);

        bench.Tag.Fault = TagFault.Deaf;
        await Eventually.TrueAsync(() => bench.Health().Silent, "the tag is silent");
        var silent = MonotonicClock.Now;

        // The driver does not ask for an old result, so this module offers it unasked.
        bench.Tamper.Sent = bytes => [.. bytes, .. result];
        await Eventually.TrueAsync(
            () => bench.Count(TagCounter.RepeatedRound) + bench.Count(TagCounter.LateRound) > 20, "old results have come");
        Assert.Empty(bench.RangesSince(silent));
    }

    [SkippableTheory]
    [InlineData(0x02, 0x20, "an anchor, not a tag")]
    [InlineData(0x01, 0x00, "listener, not a tag")]
    public async Task AModuleThatIsNoTagIsNamedForWhatItIs(byte uwbMode, byte role, string words)
    {
        using var bench = new FaultBench(Dwm1001, device: (settings, world) => new SimulatedDwm1001(settings, new Tamper(world)
        {
            Measured = _ => [],
            Sent = bytes => bytes is [0x40, 1, 0, 0x46, ..] ? [0x40, 1, 0, 0x46, 2, uwbMode, role] : bytes,
        }));

        await bench.ProblemAsync(words);
    }

    [SkippableFact]
    public async Task AListenerInItsShellIsNamedForWhatItIs()
    {
        using var bench = new FaultBench(Protocol.Find("dwm1001-shell"), configure: FaultBench.WithoutDeviceIds);
        bench.Tamper.Sent = _ => [.. "POS,0,14A2,2.57,1.98,1.68,97,x0C\r\n"u8];

        await bench.ProblemAsync("listener");
    }

    [SkippableFact]
    public Task FramesSplitAtEveryByteDecode() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        using var bench = new FaultBench(protocol, open: tag => new BytewisePort(SerialPorts.Open(tag)));
        await bench.RoundsAsync(5);
        bench.AssertEveryRangeIsTrue();
    });

    [SkippableFact]
    public Task GoodFramesDecodeAmongDamageAndDamagedOnesAreCounted() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        const int LongestWithoutRanges = 30;
        using var bench = new FaultBench(protocol);
        await bench.RoundsAsync(1);

        bench.Tamper.Sent = bytes => bytes.Length > LongestWithoutRanges ? [.. bytes, .. bytes] : bytes;
        await bench.RoundsAsync(3);
        bench.Tamper.Sent = bytes =>
            bytes.Length > LongestWithoutRanges ? [.. "boot:0x8 (SPI_FAST_FLASH_BOOT)\r\ndwm> "u8, .. bytes] : bytes;
        await bench.RoundsAsync(3);

        var damaged = 0;
        var counted = bench.Count(TagCounter.DamagedFrame);
        bench.Tamper.Sent = bytes =>
        {
            if (bytes.Length <= LongestWithoutRanges)
            {
                return bytes;
            }

            var cut = bytes.Length / 4 + ++damaged % 8;
            return [.. bytes[..(cut + 13)], .. bytes[cut..]];
        };
        await Eventually.TrueAsync(() => damaged >= 3, "the good frames have drained");
        var onlyDamage = MonotonicClock.Now;
        await Eventually.TrueAsync(() => damaged >= 11, "frames with a piece repeated have come");
        Assert.Empty(bench.RangesSince(onlyDamage));
        Assert.True(bench.Count(TagCounter.DamagedFrame) > counted);

        bench.Tamper.Sent = bytes => bytes;
        await bench.AssertBackInUseAsync();
    });

    [SkippableFact]
    public Task RangesOfZeroOrLessAreDropped() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        using var bench = new FaultBench(protocol);

        // Time stamps cannot say zero exactly: a tick is 4.7 mm.
        var zero = protocol.Name == "dw1000-twr" ? -0.005 : 0;
        foreach (var metres in new[] { zero, -0.2, -33, -4500 })
        {
            bench.Tamper.Measured = readings => [readings[0] with { Metres = metres }, .. readings[1..]];
            await bench.RoundsAsync(3);
        }

        bench.AssertEveryRangeIsTrue();
    });

    [SkippableFact]
    public async Task ANegativeSlotOfAnMcLineIsNotReadAsThousandsOfKilometres()
    {
        using var bench = new FaultBench(Protocol.Find("trek"), configure: FaultBench.WithoutDeviceIds);
        bench.Tag.Fault = TagFault.Mute;
        await Eventually.TrueAsync(() => bench.Health() is { Connected: true, Silent: true }, "the port is open and quiet");
        var (start, sequence) = (MonotonicClock.Now, 0);
        bench.Tamper.Sent = _ => System.Text.Encoding.ASCII.GetBytes(
            $"mc 03 ffffff38 00001388 00000000 00000000 {2 * ++sequence:x4} {sequence % 256:x2} {100 * sequence:x8} t0:0\r\n");
        bench.Tag.Fault = TagFault.None;

        await bench.RoundsAsync(2);
        Assert.All(bench.RangesSince(start), range => Assert.Equal(5, range.Metres));
        Assert.NotEqual(0, bench.Count(TagCounter.NotPositiveRange));
    }

    [SkippableFact]
    public Task TheLastRangeOfAnAnchorThatStopsIsNotUsedAgain() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        using var bench = new FaultBench(protocol);
        await bench.RoundsAsync(2);
        var anchor = bench.RangesSince(0).MinBy(range => range.Metres).Anchor;
        Assert.True(protocol.TryParseAnchorId(Aisle.AnchorIds[anchor], out var address));

        bench.Tamper.Measured = readings => [.. readings.Where(reading => reading.AnchorAddress != address)];
        await bench.RoundsAsync(2);
        var gone = MonotonicClock.Now;
        await bench.RoundsAsync(5);
        Assert.DoesNotContain(bench.RangesSince(gone), range => range.Anchor == anchor);
    });

    [SkippableFact]
    public Task AnUnpluggedTagIsReopenedAndTheOtherCarriesOn() => SideBySide.RunAsync(
        Protocol.All.Select(protocol => (protocol, HangUp: false)).Append((Dwm1001, HangUp: true)),
        async fault =>
        {
            using var bench = new FaultBench(fault.Item1, tagCount: 2);
            await bench.RoundsAsync(3);

            bench.Tag.Unplug(fault.HangUp);
            await Eventually.TrueAsync(() => bench.Health() is { Connected: false, Silent: true }, "the tag is missed");
            await bench.RoundsAsync(5, tag: 1);

            bench.Tag.Replug();
            await bench.AssertBackInUseAsync();

            // Pulled and pushed in at once, the link never dangles: it only leads elsewhere.
            var opens = bench.Opens;
            bench.Tag.Replug();
            await bench.AssertBackInUseAsync();
            Assert.Equal(opens + 1, bench.Opens);
        });

    private sealed class BytewisePort(ITagPort port) : ITagPort
    {
        public int Descriptor => port.Descriptor;

        public bool IsReplaced => port.IsReplaced;

        public int Read(Span<byte> buffer) => port.Read(buffer[..1]);

        public void Write(ReadOnlySpan<byte> bytes) => port.Write(bytes);

        public void Dispose() => port.Dispose();
    }
}
