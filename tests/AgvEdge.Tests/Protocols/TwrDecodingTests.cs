using System.Globalization;
using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.Wire;

namespace AgvEdge.Tests.Protocols;

public class TwrDecodingTests
{
    private const double MetresPerTick = 0.004690357;

    [SkippableFact]
    public void RealStampsGiveTheRadiosOwnRanges()
    {
        var rows = File.ReadLines(Repository.Shared("recordings/raw-twr/exchanges.csv")).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToList();
        var replies = rows.Select((row, i) => TwrReply(i, TwrEntry((int)row[1], [.. row[2..8].Select(stamp => (long)stamp)])));
        var readings = Decode(new() { SpeedOfLight = 299_792_458 }, [.. replies]).Readings.ToList();
        Assert.Contains(rows, row => row[6] < row[2] || row[7] < row[3]);
        Assert.Equal(rows.Count, readings.Count);
        Assert.All(rows.Zip(readings), pair => Assert.Equal(pair.First[8], pair.Second.Metres, 0.002));
    }

    [Fact]
    public void EitherCounterMayWrapAnywhereInAnExchange()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            // Turnarounds of up to a second make products far beyond 64 bits.
            var (flight, scale) = (random.Next(20, 60_000), Math.Pow(10, 7 + 3.8 * random.NextDouble()));
            var response = flight + scale * (0.1 + random.NextDouble());
            var final = response + flight + scale * (0.1 + random.NextDouble());
            var (tag, anchor) = (Clock(), Clock());
            var entry = TwrEntry(
                1, tag(0), anchor(flight), anchor(response), tag(response + flight), tag(final), anchor(final + flight));
            Assert.Equal(flight * MetresPerTick, Metres(new(), entry), 0.01);

            Func<double, long> Clock()
            {
                var (start, rate) = ((1L << 40) - random.NextInt64((long)final), 1 + 20e-6 * (2 * random.NextDouble() - 1));
                return ticks => start + (long)Math.Round(ticks * rate);
            }
        }
    }

    [Theory]
    [InlineData(1, 850)]
    [InlineData(2, 980)]
    public void HalfOfEachAntennaDelayIsTakenOff(int anchor, double ticks)
    {
        var settings = new TwrSettings
        {
            AntennaDelay = 100,
            AnchorAntennaDelay = 200,
            AnchorAntennaDelays = new Dictionary<int, double> { [2] = -60 },
        };
        Assert.Equal(ticks * MetresPerTick, Metres(settings, TwrFlight(anchor, 1000)), 1e-5);
    }

    [Theory]
    [InlineData("None", -70, 0)]
    [InlineData("Narrow16", -40, -198)]
    [InlineData("Narrow16", 0, 0)]
    [InlineData("Narrow64", -78, 10.5)]
    [InlineData("Wide16", -81, 158)]
    [InlineData("Wide64", -110, 264)]
    public void ThePowerBiasIsInterpolatedAndClamped(string table, int power, double millimetres)
    {
        byte[] entry = [.. TwrFlight(1, 1000)[..^2], .. LittleEndian(100 * power, 2)];
        var metres = Metres(new() { PowerBias = Enum.Parse<PowerBias>(table) }, entry);
        Assert.Equal(1000 * MetresPerTick - millimetres / 1000, metres, 1e-5);
    }

    [Fact]
    public void StampsThatAreNotOfOneExchangeGiveNoRange()
    {
        var host = Decode(new(), TwrReply(1, TwrEntry(1, 0, 0, 0, 0, 0, 0), [.. TwrFlight(2, 1000)[..28], .. new byte[9]]));
        Assert.Empty(host.Readings);
        Assert.Equal(2, host[TagCounter.FailedRange]);
    }

    [Fact]
    public void RepeatsAndGapsAreNoticedAcrossTheSequenceWrap()
    {
        int[] sequences = [65534, 65535, 65535, 0, 2];
        var host = Decode(new(), [.. sequences.Select(sequence => TwrReply(sequence, TwrFlight(1, 1000)))]);
        Assert.Equal((4, 1, 1), (host.Rounds.Count, host[TagCounter.RepeatedRound], host[TagCounter.LostRound]));
    }

    [Fact]
    public void AnyFlippedBitOrCutLosesThatFrameAlone()
    {
        var frame = TwrReply(1, TwrFlight(1, 1000));
        var cut = Enumerable.Range(1, frame.Length - 1).Select(length => frame[..length]);
        var flipped = Enumerable.Range(0, 8 * frame.Length)
            .Select(bit => frame.Select((value, at) => (byte)(at == bit / 8 ? value ^ (1 << (bit % 8)) : value)).ToArray());
        Assert.All(cut.Concat(flipped), damaged =>
        {
            var host = Decode(new(), damaged, TwrReply(2, TwrFlight(2, 1000)));
            Assert.Equal(2, Assert.Single(host.Readings).AnchorAddress);
            Assert.Equal(1, host[TagCounter.DamagedFrame]);
        });
    }

    [Theory]
    [InlineData(4, "version")]
    [InlineData(17, "type or length")]
    public void AFirmwareMistakeIsExplained(int offset, string complaint)
    {
        var frame = TwrReply(1, TwrFlight(1, 1000));
        frame[offset] = 2;
        var host = Decode(new(), WithCrc(frame[..^4]));
        Assert.Empty(host.Readings);
        Assert.Contains(complaint, Assert.Single(host.Complaints));
    }

    [Fact]
    public void TheManualsExamplesAreWhatTheDriverSendsAndUnderstands()
    {
        var examples = HardwarePage.Examples("dw1000-twr");
        Assert.All(examples, example => Assert.Equal(WithCrc(example[..^4]), example));
        var host = new RecordingHost();
        var driver = host.Drive(Tag("dw1000-twr"), [1, 258]);
        driver.Start(0);
        BenchTag.Serve(driver, examples[2], 0.001);
        BenchTag.Serve(driver, examples[4], 0.01);
        Assert.Equal([examples[1], examples[3]], host.Sent);
        Assert.Equal(0xDECA0123456789AB, host.DeviceId);
        var reading = Assert.Single(host.Readings);
        Assert.Equal(new Reading(1, 7.5046, -82.5f, -80.25f), reading with { Metres = Math.Round(reading.Metres, 4) });
    }

    private static RecordingHost Decode(TwrSettings settings, params byte[][] pieces) =>
        RecordingHost.Decode(Tag("dw1000-twr") with { Twr = settings }, pieces);

    private static double Metres(TwrSettings settings, byte[] entry) =>
        Assert.Single(Decode(settings, TwrReply(1, entry)).Readings).Metres;
}
