using System.Globalization;

namespace AgvEdge.Tests.Commands;

public sealed class DecodeTests : IDisposable
{
    private readonly TempFolder folder = new();

    [SkippableTheory]
    [InlineData("dwm1001-shell", "dwm1001-shell/les-static-4-anchors.txt", 280, "0.000000,0,CD37,2.8000")]
    [InlineData("dwm1001-shell", "dwm1001-shell/lec-zero-range.txt", 3, "0.000000,0,1516,1.1200")]
    [InlineData("trek", "trek1000/tag-3-anchors.txt", 18, "11504.036000,0,0,1.2000")]
    [InlineData("haoru", "haoru-mc/tag-9-11-10-35.txt", 4 * 458 - 2, "95.944000,0,0,2.5620")]
    [InlineData("linktrack", "nooploop-linktrack/node-frame3.bin", 4, "7262.319000,1,0,2.8500,-90.50,-79.50")]
    [InlineData("linktrack", "nooploop-linktrack/tag-frame0.bin", 4, "71.627000,1,0,3.1250")]
    [InlineData("mauwb", "mauwb/range-rssi.txt", 1, "0.000000,1,2,0.3000,,-77.93")]
    public async Task RealOutputGivesItsPublishedRanges(string protocol, string file, int count, string first)
    {
        var result = await AgvEdgeProcess.RunAsync("decode", Repository.Shared($"captures/{file}"), "--protocol", protocol);

        var lines = result.Output.TrimEnd().Split('\n');
        Assert.Equal((0, count, first), (result.ExitCode, lines.Length - 1, lines[1]));
        Assert.Equal(first.Count(c => c == ','), lines[0].Count(c => c == ','));
        Assert.Contains(" 0 damaged", result.Error);
    }

    [Fact]
    public async Task TheDevicesClockIsFollowedThroughItsWrapAndRestart()
    {
        var text = Trek(1, 0xFFFF_FFCE) + Trek(2, 50) + "mc 01 0000\r\n" + Trek(4, 250) + Trek(4, 250) + Trek(5, 7);

        var result = await DecodeAsync(text, "trek", "--tag", "=rear,1");

        var rows = result.Output.TrimEnd().Split('\n')[1..];
        var times = rows.Select(row => double.Parse(row.Split(',')[0], CultureInfo.InvariantCulture)).ToList();
        Assert.Equal([0, 0.1, 0.3, 0.4], times.Select(time => Math.Round(time - times[0], 3)));
        Assert.All(rows, row => Assert.EndsWith(",\"'=rear,1\",0,1.2000", row));
        Assert.Contains("5 good frames, 1 damaged", result.Error);
        Assert.Contains("lost-round 1, repeated-round 1", result.Error);
    }

    [Fact]
    public async Task WithoutAClockALostRoundLeavesAGap()
    {
        var result = await DecodeAsync(Trek(255, 0) + Trek(1, 0), "trek", "--period", "0.28");

        Assert.Equal("time,tag,anchor,range\n0.000000,3,0,1.2000\n0.560000,3,0,1.2000\n", result.Output);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("55 05 32 00\n", "hex dump")]
    [InlineData("motor ready\r\n", "no whole frame")]
    [InlineData("DIST,1,AN0,0A01,1.00,2.00,0.00,3.00\r\n", "looks like dwm1001-shell")]
    [InlineData("POS,0,1A2B,1.00,2.00,0.50,90,x01\r\n", "looks like dwm1001-shell")]
    [InlineData("mc 01 000004b0 00000000 00000000 00000000 0001 01 00000064 t3:0", "no line end")]
    [InlineData("mc 01 00000000 00000000 00000000 00000000 0001 01 00000064 t3:0\r\n", "no usable range")]
    public async Task InputWithNoRangesGivesTheHeaderAndTheReason(string text, string reason)
    {
        var result = await DecodeAsync(text, "trek");

        Assert.Equal((0, "time,tag,anchor,range\n"), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Error);
    }

    [Fact]
    public async Task AWrongNameIsBadInput()
    {
        var protocol = await DecodeAsync("", "trak");
        var file = await AgvEdgeProcess.RunAsync("decode", folder["absent"], "--protocol", "trek");

        Assert.Equal((2, "", 2, ""), (protocol.ExitCode, protocol.Output, file.ExitCode, file.Output));
        Assert.Contains("linktrack", protocol.Error);
        Assert.Contains("no such file", file.Error);
    }

    public void Dispose() => folder.Dispose();

    private static string Trek(int sequence, uint clock) =>
        $"mc 01 000004b0 00000000 00000000 00000000 0001 {sequence:x2} {clock:x8} t3:0\r\n";

    private Task<ProcessResult> DecodeAsync(string text, string protocol, params string[] options) =>
        AgvEdgeProcess.RunAsync(["decode", folder.Write("bytes", text), "--protocol", protocol, .. options]);
}
