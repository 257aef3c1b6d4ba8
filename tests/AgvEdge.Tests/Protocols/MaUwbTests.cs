using System.Text;
using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>The captures are the vendor's two example lines; the rest is constructed.</summary>
public class MaUwbTests
{
    private const string Full = "AT+RANGE=tid:3,mask:05,seq:9,range:(120,77,450,0,0,0,0,0),rssi:(-70.50,0.00,-81.25,0.00,0.00,0.00,0.00,0.00),ancid:(12,-1,4,-1,-1,-1,-1,-1)";

    private static readonly Decoding Decode = new("mauwb", "mauwb");
    private static readonly Reading[] FullReadings = [new(12, 1.2, TotalPower: -70.5f), new(4, 4.5, TotalPower: -81.25f)];

    [SkippableTheory]
    [InlineData("range-rssi.txt", 1, 63, 2, 0.3, -77.93f)]
    [InlineData("range-ancid.txt", 0, 205, 0, 0.9, null)]
    public void TheVendorsLinesDecode(string file, int tag, int sequence, int anchor, double metres, float? power)
    {
        var host = Decode.AtEverySplit(Decode.Capture(file));
        Assert.Equal((uint)sequence, Assert.Single(host.Rounds).Round.Counter);
        Assert.Equal(new Reading(anchor, metres, TotalPower: power), Assert.Single(host.Readings));
        Assert.Equal(((ulong)tag, 0), (host.DeviceId.Value, host[TagCounter.DamagedFrame]));
    }

    [Fact]
    public void AncidNamesTheAnchorsAndTheMaskDropsARange()
    {
        var host = Decode.AtEverySplit(Full + "\r\n");
        Assert.Equal(FullReadings, host.Readings);
        Assert.Equal(1, host[TagCounter.MaskedRange]);
    }

    [Theory]
    [InlineData("OK\r\nboot text ", "", 1)]
    [InlineData("", ",timer:123,timerSys:456,later:(1,2)", 1)]
    [InlineData("", Full, 2)]
    [InlineData("AT+RDATA=1,0,5,9," + Full + "\r\n", "", 1)]
    public void AReportDecodesAmongOtherText(string before, string after, int rounds)
    {
        var host = Decode.AtEverySplit(before + Full + after + "\r\n");
        Assert.Equal(Enumerable.Repeat(FullReadings, rounds), host.Rounds.Select(round => round.Readings));
        Assert.Equal(0, host[TagCounter.DamagedFrame]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\r\n")]
    public void ACutReportGivesNoRangeAndCostsNoOther(string lineEnd)
    {
        for (var length = "AT+RANGE=".Length; length < Full.Length; length++)
        {
            var host = Decode.Whole($"{Full}\r\n{Full[..length]}{lineEnd}{Full}\r\n");
            Assert.Equal([.. FullReadings, .. FullReadings], host.Readings);
            Assert.Equal(1, host[TagCounter.DamagedFrame]);
        }
    }

    [Theory]
    [InlineData("120,77,", "120,77,120,77,")]
    [InlineData("120,77,", "12077,")]
    [InlineData("450", "4.5")]
    [InlineData("mask:05", "mask:5")]
    [InlineData("seq:9,", "seq:9,seq:9,")]
    [InlineData("seq:9,", "")]
    [InlineData("12,-1,4", "12,-1,12")]
    [InlineData("AT+RANGE=", "")]
    public void ADamagedReportIsCounted(string piece, string replacement)
    {
        var host = Decode.Whole(Full.Replace(piece, replacement, StringComparison.Ordinal) + "\r\n");
        Assert.Empty(host.Rounds);
        Assert.Equal(1, host[TagCounter.DamagedFrame]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AModuleThatIsNoTagIsNamedAndGivesNoRange(int role)
    {
        var host = Decode.Whole(FormattableString.Invariant($"AT+GETCFG=0,{role},1,1\r\n{Full}\r\n"));
        Assert.Empty(host.Rounds);
        Assert.Contains("anchor", Assert.Single(host.Complaints), StringComparison.Ordinal);
    }

    [Fact]
    public void ReportsAboutSeveralTagsBetrayAnAnchor()
    {
        var pair = $"{Full}\r\n{Full.Replace("tid:3", "tid:4", StringComparison.Ordinal)}\r\n";
        var host = Decode.Whole(string.Concat(Enumerable.Repeat(pair, 50)));
        Assert.Equal(5, host.Rounds.Count);
        Assert.Contains("anchor", Assert.Single(host.Complaints), StringComparison.Ordinal);
    }

    [Fact]
    public void AWorkingTagIsAskedItsRoleAndNothingElse()
    {
        var bench = new TagBench();
        var tag = bench.Add(Wire.Tag("mauwb"));
        bench.Run(10);
        Assert.Equal(["AT+GETCFG?\r\n"], tag.Host.Sent.Select(Encoding.ASCII.GetString));
    }

    [Fact]
    public void ASilentTagHasItsReportsSwitchedOnWithoutAFlashWrite()
    {
        var bench = new TagBench();
        var tag = bench.Add(Wire.Tag("mauwb"), line => new SimulatedMaUwb(new(1, Phase: 100), line));
        bench.Run(10);
        Assert.Equal(["AT+GETCFG?\r\n", "AT+SETRPT=1\r\n"], tag.Host.Sent.Select(Encoding.ASCII.GetString).Distinct());
    }
}
