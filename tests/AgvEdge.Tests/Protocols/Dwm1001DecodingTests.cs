using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.Wire;

namespace AgvEdge.Tests.Protocols;

public class Dwm1001DecodingTests
{
    private static readonly byte[] New = Hex("40 01 00 5A 02 03 00");
    private static readonly byte[] Old = Hex("40 01 00 5A 02 02 00");
    private static readonly byte[] Result = Dwm1001Location((0x0A01, 4321), (0xFFFE, 70_000));
    private static readonly Reading[] Ranges = [new(0x0A01, 4.321), new(0xFFFE, 70)];

    [Fact]
    public void TheManualsExampleDecodesAsItSays() =>
        Assert.Equal([new(0x1A2B, 5.25), new Reading(0x0C07, 12.034)], Decode(HardwarePage.Examples("dwm1001")).Readings);

    [Fact]
    public void AResultCountsOnlyAfterAStatusThatAnnouncesIt()
    {
        var host = Decode(New, Result, Result, Old, Result, New, Old, Result);
        Assert.Equal([.. Ranges, .. Ranges], host.Readings);
        Assert.Equal(2, host[TagCounter.RepeatedRound]);
        Assert.Empty(host.Sent);
    }

    [Fact]
    public void AFileWithoutStatusesGivesEveryResult() => Assert.Equal([.. Ranges, .. Ranges], Decode(Result, Result).Readings);

    [Fact]
    public void ANegativeRangeStaysNegative() =>
        Assert.Equal(-0.2, Assert.Single(Decode(Dwm1001Location((1, -200))).Readings).Metres);

    [Fact]
    public void AResultCutAtAnyByteYieldsNoFalseRangeAndSparesTheNext()
    {
        var cut = Dwm1001Location((1, 1000), (2, 2000));
        for (var length = 1; length < cut.Length; length++)
        {
            var host = Decode(cut[..length], Result);

            // A cut inside the last anchor's position leaves the ranges whole.
            Assert.Equal(Ranges, host.Readings.Except([new(1, 1), new Reading(2, 2)]));
        }
    }

    [Theory]
    [InlineData("48 0E 01 0102030405060708 E8030000 64", "anchor, not a tag")]
    [InlineData("49 1A 10270000 00 01 0100 E8030000 64 000000000000000000000000 64", "LEAPS")]
    public void AnotherKindOfRangeListIsExplained(string list, string complaint)
    {
        var host = Decode(Result[..18], Hex(list));
        Assert.Empty(host.Readings);
        Assert.Contains(complaint, Assert.Single(host.Complaints));
    }

    [Theory]
    [InlineData("01 00", "listener")]
    [InlineData("02 20", "anchor")]
    [InlineData("00 00", "radio is off")]
    public void AWrongRoleIsExplained(string configuration, string complaint) =>
        Assert.Contains(complaint, Assert.Single(Decode(Hex("40 01 00 46 02" + configuration)).Complaints));

    [Fact]
    public void TheNodeIdIsLittleEndian() =>
        Assert.Equal(0xDECA060504030201, Decode(Hex("40 01 00 4E 08 01 02 03 04 05 06 CA DE")).DeviceId);

    private static RecordingHost Decode(params byte[][] pieces) => RecordingHost.Decode(Tag("dwm1001"), pieces);
}
