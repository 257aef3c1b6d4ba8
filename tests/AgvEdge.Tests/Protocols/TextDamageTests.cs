using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.TextCapture;

namespace AgvEdge.Tests.Protocols;

/// <summary>Damage to constructed lines of each format that has no checksum.</summary>
public class TextDamageTests
{
    private const string Les =
        "1A2B[0.00,0.00,2.50]=5.25 0C07[12.10,0.00,2.50]=12.03 4411[0.00,-8.00,2.50]=7.61 9F00[12.10,8.00,2.50]=3.94";

    private const string Lec =
        "DIST,4,AN0,1A2B,0.00,0.00,2.50,5.25,AN1,0C07,12.10,0.00,2.50,12.03,AN2,4411,0.00,-8.00,2.50,7.61,AN3,9F00,12.10,8.00,2.50,3.94";

    public static TheoryData<string, string> Lines => new()
    {
        { "dwm1001-shell", Les },
        { "dwm1001-shell", Les + " le_us=2990 est[1.00,-0.00,0.30,77]" },
        { "dwm1001-shell", Lec },
        { "dwm1001-shell", Lec + ",POS,1.00,-0.00,0.30,77" },
        { "trek", "mc 0f 00001482 00002efe 00001dba 00000f64 0104 41 0001e240 t3:0" },
        { "haoru", "mc 00 00001482 00002efe 00001dba 00000f64 0104 41 00123456 t3:0 22be" },
    };

    [Theory]
    [MemberData(nameof(Lines))]
    public void TextBeforeALineDoesNotLoseIt(string protocol, string line)
    {
        foreach (var before in (string[])["", "dwm> ", "dwm> s", "dwm> lec", "AT", "[000000.010 INF] booting ", "\0\u00FF@\u0001", new('~', 5000)])
        {
            var readings = Assert.Single(Decode(protocol, before + line + "\r\n").Rounds).Readings;
            Assert.Equal([5.25, 12.03, 7.61, 3.94], readings.Select(reading => reading.Metres));
        }
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void LinesThatRunTogetherBothDecode(string protocol, string line)
    {
        var host = Decode(protocol, line + line + "\r\n");
        Assert.Equal(Decode(protocol, $"{line}\n{line}\n").Readings, host.Readings);
        Assert.Equal((8, 0), (host.ReadingCount, host[TagCounter.DamagedFrame]));
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void ALineCutAtAnyByteYieldsNoWrongRangeAndSparesTheNext(string protocol, string line)
    {
        var good = Decode(protocol, line + "\r\n").Readings.ToList();
        for (var length = 1; length < line.Length; length++)
        {
            foreach (var end in (string[])["", "\r\n"])
            {
                var host = Decode(protocol, $"{line}\r\n{line[..length]}{end}{line}\r\n");
                Assert.True(
                    host.Rounds.Count >= 2 && host.Rounds[^1].Readings.SequenceEqual(good), $"Lost after {line[..length]}");
                Assert.Empty(host.Readings.Except(good));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void ARepeatedPieceYieldsNoWrongRange(string protocol, string line)
    {
        var good = Decode(protocol, line + "\r\n").Readings.ToList();
        for (var from = 0; from < line.Length; from++)
        {
            for (var to = from + 1; to <= line.Length; to++)
            {
                // Doubled digits before a decimal point leave a well-formed line, which no decoder can tell from a true one.
                if (line[from..to].All(char.IsAsciiDigit) && line[to..].TrimStart("0123456789".ToCharArray()).StartsWith('.'))
                {
                    continue;
                }

                var damaged = line[..to] + line[from..];
                var host = Decode(protocol, $"{line}\r\n{damaged}\r\n");
                Assert.False(host.Readings.Except(good).Any(), damaged);
                Assert.True(host.Rounds.Count > 1 || host[TagCounter.DamagedFrame] > 0, "Not counted: " + damaged);
            }
        }
    }
}
