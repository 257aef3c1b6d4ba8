using System.Text;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>The captures have one measurement a record; records with several, and the JSON form, are constructed.</summary>
public class Dwm3001Tests
{
    private const string Notification = "SESSION_INFO_NTF: {session_handle=1, sequence_number=7, block_index=7, n_measurements=3\n"
        + " [mac_address=0x0001, status=\"SUCCESS\", distance[cm]=125];\n"
        + " [mac_address=0x0002, status=\"RX_TIMEOUT\"];\n"
        + " [mac_address=0x001a, status=\"SUCCESS\", distance[cm]=980]}";

    private const string Json = """{"Block":7, "results":[{"Addr":"0x0001","Status":"Ok","D_cm":125,"LPDoA_deg":0.00,"CFO_100ppm":-639},"""
        + """{"Addr":"0x0002","Status":"Err"},{"Addr":"0x001a","Status":"Ok","D_cm":980}]}""";

    private static readonly Decoding Decode = new("dwm3001", "dwm3001-cli");
    private static readonly Reading[] Expected = [new(1, 1.25), new(26, 9.8)];

    public static TheoryData<string> Records => [Notification, Json];

    [SkippableFact]
    public void RealNegativeDistancesKeepTheirSign()
    {
        var host = Decode.AtEverySplit(Decode.Capture("negative-distance.txt"));
        Assert.Equal([12u, 13u], host.Rounds.Select(each => each.Round.Counter.Value));
        Assert.Equal([new(0, -0.75), new(0, -0.72)], host.Readings);
        Assert.Equal(0, host[TagCounter.DamagedFrame]);
    }

    [SkippableFact]
    public void RealStatusLinesAndTimeoutsGiveNoRange()
    {
        var host = Decode.AtEverySplit(Decode.Capture("start-and-timeouts.txt"));
        Assert.Empty(host.Readings);
        Assert.Equal((2, 2, 0), (host.Rounds.Count, host[TagCounter.FailedRange], host[TagCounter.DamagedFrame]));
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void ARecordIsReportedAtItsBraceWhateverTheLineEnds(string record)
    {
        foreach (var lineEnd in (string[])["\n", "\r\n", "\n\r", "\r\n\r", ""])
        {
            var host = Decode.AtEverySplit($"ok\n{record}".Replace("\n", lineEnd, StringComparison.Ordinal));
            Assert.Equal(7u, Assert.Single(host.Rounds).Round.Counter);
            Assert.Equal(Expected, host.Readings);
            Assert.Equal((1, 0), (host[TagCounter.FailedRange], host[TagCounter.DamagedFrame]));
        }
    }

    [Fact]
    public void RssiIsTheTotalPower() => Assert.Equal(
        [Expected[0] with { TotalPower = -66.5f }, Expected[1]],
        Decode.Whole(Notification.Replace("=125", "=125, loc_az[deg]=-3.5, RSSI[dBm]=-66.5", StringComparison.Ordinal)).Readings);

    [Theory]
    [MemberData(nameof(Records))]
    public void ACutRecordGivesNoRangeAndCostsNoOther(string record)
    {
        foreach (var interruption in (string[])["", "\r\nok\r\n", "SESSION_STATUS_NTF: {state=\"IDLE\", reason=\"Stop\"}\r\n"])
        {
            for (var length = 20; length < record.Length; length++)
            {
                var host = Decode.Whole(record[..length] + interruption + record);
                Assert.Equal(Expected, host.Readings);
                Assert.Equal(1, host[TagCounter.DamagedFrame]);
            }
        }
    }

    [Theory]
    [InlineData("n_measurements=3", "n_measurements=2")]
    [InlineData("n_measurements=3", "n_measurements=4")]
    [InlineData("0x001a", "0x0001")]
    [InlineData("0x001a", "0x01a")]
    [InlineData("=125", "=125, distance[cm]=125")]
    [InlineData("=125", "=1 25")]
    [InlineData("=125", "=99999999999")]
    [InlineData(", distance[cm]=125", "")]
    [InlineData("SESSION_INFO", "")]
    public void ADamagedRecordIsCounted(string piece, string replacement)
    {
        var host = Decode.Whole(Notification.Replace(piece, replacement, StringComparison.Ordinal));
        Assert.Empty(host.Rounds);
        Assert.Equal(1, host[TagCounter.DamagedFrame]);
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void AnyLengthOfNoiseCostsNoRecordAndAllocatesNothing(string record)
    {
        var random = new Random(1);
        var bytes = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, 200).Select(i =>
            new string(random.GetItems<char>(i % 2 == 0 ? "{[\"=,1\n" : "{}[]\"=,1\n", random.Next(20_000))) + record)));
        Assert.Equal(Enumerable.Repeat(Expected, 200), Decode.Whole(bytes).Rounds.Select(round => round.Readings));

        var driver = new RecordingHost { OnlyCounts = true }.Drive(Wire.Tag("dwm3001"));
        Assert.Equal(0, Allocations.During(() => driver.Receive(bytes, 0)));
    }
}
