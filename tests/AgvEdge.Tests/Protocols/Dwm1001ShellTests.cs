using System.Text;
using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.TextCapture;

namespace AgvEdge.Tests.Protocols;

public class Dwm1001ShellTests
{
    private const string Shell = "dwm1001-shell";
    private const ulong Id = 0xDECA_0102_0304_0506;

    private readonly TagBench bench = new();
    private SimulatedDwm1001Shell module;

    [SkippableTheory]
    [InlineData("les-one-line", "022E 3.38 9280 5.49 DCAE 7.73 5431 9.01")]
    [InlineData("lec-one-line", "022E 3.44 9280 5.68 DCAE 7.76 5431 8.73")]
    [InlineData("lec-zero-range", "0E15 0.00 1516 1.12 41B1 4.38 089F 4.45")]
    [InlineData("lec-garbled", "")]
    public void RealLinesDecode(string file, string expected)
    {
        var host = DecodeShared(Shell, $"{Shell}/{file}.txt");
        Assert.Equal(expected, Show(host.Readings));
        Assert.Equal(expected.Length == 0 ? 1 : 0, host[TagCounter.DamagedFrame]);
    }

    [SkippableFact]
    public void ARealRunIsKeyedByAnchorId()
    {
        int[] order = [0xCD37, 0x1495, 0x592F, 0x5B01];
        var host = DecodeShared(Shell, $"{Shell}/les-static-4-anchors.txt");
        Assert.Equal((70, 280), (host.Rounds.Count, host.ReadingCount));
        Assert.Equal("CD37 2.80 1495 2.74 592F 3.60 5B01 3.70", Show(host.Rounds[0].Readings));
        Assert.Equal([2.84, 2.72, 3.62, 3.64], Means(host.Rounds[69].Readings));
        Assert.Equal([2.793, 2.731, 3.647, 3.683], Means(host.Readings));

        IEnumerable<double> Means(IEnumerable<Reading> readings) =>
            order.Select(id => Math.Round(readings.Where(each => each.AnchorAddress == id).Average(each => each.Metres), 3));
    }

    [SkippableFact]
    public void ARealListenerIsExplained()
    {
        var host = DecodeShared(Shell, $"{Shell}/listener-with-nan.txt");
        Assert.Empty(host.Rounds);
        Assert.Contains("listener", Assert.Single(host.Complaints));
    }

    [Theory]
    [InlineData(false, 0, 1.5)]
    [InlineData(true, 0, 2)]
    [InlineData(false, 3, 5)]
    [InlineData(true, 3, 7)]
    public void ItIsMadeToStreamThoughAttemptsAreIgnored(bool inShell, int ignored, double seconds)
    {
        var tag = Connect();
        (module.InShell, module.Lec) = (inShell, false);
        while (bench.Now < seconds)
        {
            // An attempt is a toggle in the shell, and a run of returns outside it.
            var typed = Typed(tag);
            var attempts = inShell ? typed.Split("lec\r").Length - 1 : typed.Split("\r\r\r\r").Length - 1;
            tag.Deaf = !inShell && attempts < ignored;
            bench.Run(0.001);
            module.Lec &= !inShell || attempts > ignored;
        }

        AssertStreams(tag);
        Assert.Empty(tag.Host.Complaints);
    }

    [Theory]
    [InlineData(0.1, true, false)]
    [InlineData(0.1, false, true)]
    [InlineData(0.1, true, true)]
    [InlineData(1, true, false)]
    [InlineData(10, true, false)]
    public void ARunningStreamIsNeverToggled(double period, bool lec, bool les)
    {
        var tag = Connect(period);
        (module.Lec, module.Les) = (lec, les);
        bench.Run(3.5 * period);
        Assert.Equal(3, tag.Host.Rounds.Count);
        Assert.Empty(Typed(tag).Replace("si\r", "", StringComparison.Ordinal).TrimStart('s', 'i'));
        Assert.True(period > 0.1 || tag.Host.Sent.Count == 0);
    }

    [Fact]
    public void ATagThatHearsNoAnchorKeepsItsStream()
    {
        var tag = Connect();
        tag.Hears = now => now is > 1 and < 16 ? [] : Slots(1000);
        bench.Run(16);
        AssertStreams(tag);
        Assert.DoesNotContain("lec", Typed(tag));
    }

    [Fact]
    public void AModuleThatRestartsStreamsAgainWithinThreeSeconds()
    {
        for (var mute = 0.0; mute < 4; mute += 0.13)
        {
            var own = new TagBench();
            var tag = Connect(on: own);
            own.Run(1);
            (module.InShell, tag.Deaf) = (false, true);
            own.Run(mute);
            tag.Deaf = false;
            tag.Host.Rounds.Clear();
            own.Run(3);
            Assert.True(tag.Host.Rounds.Count > 0, $"Nothing after {mute} s of silence.");
        }
    }

    [Fact]
    public void TheIdIsAskedForWhenItMatters()
    {
        var tag = Connect(deviceId: Id);
        bench.Run(0.1);
        Assert.Equal(Id, tag.Host.DeviceId);
        bench.Run(5);
        Assert.Equal("si\r", Typed(tag));
    }

    [Theory]
    [InlineData("ani (act,real)", "anchor")]
    [InlineData("tn (pasv,twr,lp,le)", "listener")]
    [InlineData("tn (off,twr,np,le)", "radio is off")]
    public void AWrongRoleIsExplained(string mode, string complaint)
    {
        var tag = Connect();
        (module.InShell, module.Mode) = (false, mode);
        bench.Run(5);
        Assert.Contains(complaint, Assert.Single(tag.Host.Complaints));
        Assert.DoesNotContain("lec", Typed(tag));
    }

    private static string Show(IEnumerable<Reading> readings) =>
        string.Join(' ', readings.Select(each => FormattableString.Invariant($"{each.AnchorAddress:X4} {each.Metres:F2}")));

    private static string Typed(BenchTag tag) => string.Concat(tag.Host.Sent.Select(Encoding.ASCII.GetString));

    private void AssertStreams(BenchTag tag)
    {
        tag.Host.Rounds.Clear();
        bench.Run(2);
        Assert.InRange(tag.Host.Rounds.Count, 19, 21);
    }

    private BenchTag Connect(double period = 0.1, ulong? deviceId = null, TagBench on = null)
    {
        var tag =
            (on ?? bench).Add(Wire.Tag(Shell) with { DeviceId = deviceId }, line => module = new(new(Id, period, period), line));
        tag.Hears = _ => Slots(1000, 2000, 3000);
        return tag;
    }
}
