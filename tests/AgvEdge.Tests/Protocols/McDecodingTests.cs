using System.Globalization;
using System.Text;
using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.TextCapture;

namespace AgvEdge.Tests.Protocols;

/// <summary>The trek and haoru protocols. Lines written out here are constructed.</summary>
public class McDecodingTests
{
    private const string Ranges = "000003e8 000007d0 00000bb8 00000fa0";

    [SkippableFact]
    public void ARealTrekGivesItsCorrectedRangesOnce()
    {
        var host = DecodeShared("trek", "trek1000/tag-3-anchors.txt");
        Assert.Equal((6, 0, 0ul), (host.Rounds.Count, host[TagCounter.DamagedFrame], host.DeviceId));
        Assert.Equal(Slots(1200, 2277, 2132), host.Rounds[0].Readings);
        Assert.Equal(Slots(1176, 2253, 2197), host.Rounds[5].Readings);
        Assert.Equal((new Round(0, 21, 11504036), new Round(0, 26, 11504536)), (host.Rounds[0].Round, host.Rounds[5].Round));
    }

    [SkippableTheory]
    [InlineData("6-16-40-10", 66, 2988, 3176, 2955, 2871, 183, 801610)]
    [InlineData("9-10-47-1", 166, 1064, 1381, 1957, 1999, 223, 25777)]
    [InlineData("9-11-10-35", 458, 2562, 2754, 2449, 2571, 81, 95944)]
    [InlineData("9-11-29-52", 286, 2449, 2876, 2613, 2730, 220, 480308)]
    [InlineData("9-11-33-29", 227, 2121, 2351, 1990, 1798, 108, 697141)]
    [InlineData("9-11-56-51", 232, 2567, 1990, 2608, 2576, 21, 89643)]
    public void ARealHaoruAgreesWithItsOwnLinesInMetres(
        string name, int rounds, int a, int b, int c, int d, int sequence, int time)
    {
        var file = $"haoru-mc/tag-{name}.txt";
        var host = DecodeShared("haoru", file);
        Assert.Equal((rounds, 0), (host.Rounds.Count, host[TagCounter.DamagedFrame]));
        Assert.Equal(Slots(a, b, c, d), host.Rounds[0].Readings);
        var inMetres = File.ReadLines(Repository.Shared("captures/" + file)).Where(line => line.StartsWith('$')).ToList();
        foreach (var (i, (round, readings)) in host.Rounds.Index())
        {
            Assert.Equal(new(0, (byte)(sequence + i), (uint)(time + 112 * i)), round);
            var cells = inMetres[i].Split(',')[1..5];
            Assert.Equal(cells.Count(cell => cell != "null"), readings.Length);
            Assert.All(
                readings,
                each => Assert.Equal(double.Parse(cells[each.AnchorAddress], CultureInfo.InvariantCulture), each.Metres, 0.0051));
        }
    }

    [SkippableFact]
    public void ARealHaoruReadAsTrekIsExplained()
    {
        var host = DecodeShared("trek", "haoru-mc/tag-6-16-40-10.txt");
        Assert.Empty(host.Readings);
        Assert.Contains("haoru", Assert.Single(host.Complaints));
    }

    [Fact]
    public void ARangeHeldBehindAClearMaskBitIsDropped()
    {
        var host = Decode("trek", $"mc 05 {Ranges} 0001 01 00000064 t0:0\r\n");
        Assert.Equal(Slots(1000, null, 3000), host.Readings);
        Assert.Equal(2, host[TagCounter.MaskedRange]);
    }

    [Theory]
    [InlineData("trek")]
    [InlineData("haoru")]
    public void ANegativeRangeStaysNegativeAndAMissingClockIsNone(string protocol)
    {
        var (round, readings) =
            Assert.Single(Decode(protocol, "mc 0f ffffff38 000003e8 000003e8 000003e8 0001 07 0 t0:0\n").Rounds);
        Assert.Equal((new Round(0, 7), -0.2), (round, readings[0].Metres));
    }

    [Fact]
    public void EightSlotsAreRead()
    {
        var host = Decode("haoru", $"mc 00 {Ranges} ffffffff 00001388 ffffffff 00001770 0001 01 00000100 t12:0 22be\r\n");
        Assert.Equal(Slots(1000, 2000, 3000, 4000, null, 5000, null, 6000), host.Readings);
        Assert.Equal((2, 12ul), (host[TagCounter.FailedRange], host.DeviceId));
    }

    [Theory]
    [InlineData("d8", 99_990_000)]
    [InlineData("x8", 0x10_0000)]
    public void AHaoruClockIsFollowedInEitherBase(string format, int start)
    {
        var times = Enumerable.Range(0, 300).Select(i => (start + 112 * i).ToString(format, CultureInfo.InvariantCulture));
        var host = Decode("haoru", string.Concat(times.Select(time => $"mc 00 {Ranges} 0001 01 {time} t0:0\r\n")));
        var clock = host.Rounds.Select(each => each.Round.DeviceMilliseconds).ToList();
        Assert.Equal(Enumerable.Repeat<uint?>(112, 298), clock.Skip(2).Zip(clock.Skip(1), (after, before) => after - before));
    }

    [Theory]
    [InlineData("trek")]
    [InlineData("haoru")]
    public void AnAnchorIsReadOnlyForTheTagThatIsNamed(string protocol)
    {
        var text = $"mc 0f {Ranges} 0001 01 00000100 a1:0\r\nmc 0f {Ranges} 0001 09 00000100 a2:0\r\n";
        var unnamed = Decode(protocol, text);
        Assert.Empty(unnamed.Rounds);
        Assert.Contains("not a tag", Assert.Single(unnamed.Complaints));
        var named = RecordingHost.Decode(Wire.Tag(protocol) with { DeviceId = 2 }, Encoding.ASCII.GetBytes(text));
        Assert.Equal(9u, Assert.Single(named.Rounds).Round.Counter);
        Assert.Empty(named.Complaints);
    }

    [Theory]
    [InlineData("trek")]
    [InlineData("haoru")]
    public void AnAnchorThatFallsSilentIsNotReportedAgain(string protocol)
    {
        var bench = new TagBench();
        var tag = bench.Add(Wire.Tag(protocol));
        tag.Hears = now => Slots(1000, now < 0.2 ? 2000 : null);
        bench.Run(1);
        Assert.Equal((10, 2), (tag.Host.Rounds.Count, tag.Host.Readings.Count(reading => reading.AnchorAddress == 1)));
        Assert.Empty(tag.Host.Sent);
    }
}
