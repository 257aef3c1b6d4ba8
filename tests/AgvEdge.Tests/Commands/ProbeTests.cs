using System.Text.Json;
using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Uwb.Probing;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Commands;

[Collection(RealTime.Name)]
public class ProbeTests
{
    [SkippableFact]
    public async Task EveryProtocolIsFoundAndEachDeviceIsLeftAsItWas()
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        SimulatedDwm1001Shell idleShell = null;
        var motor = new Stranger();
        List<TagRig> rigs = [.. Protocol.All.Select(protocol => new TagRig(Parked(protocol)))];
        var shell = Protocol.Find("dwm1001-shell");
        rigs.Add(new(Parked(shell) with { StandIn = (_, settings, world) => idleShell = new(settings, world) { Lec = false } }));
        rigs.Add(new(Parked(shell) with { StandIn = (_, _, world) => motor.On(world) }));
        try
        {
            var ports = rigs.ConvertAll(rig => rig.Tags[0].Settings.Port);

            // The stranger keeps its port busy for every baud rate, so it has a process of its own, given one rate.
            var foreign = AgvEdgeProcess.RunAsync("probe", ports[^1], "--baud", "115200");
            var result = await AgvEdgeProcess.RunAsync(["probe", .. ports[..^1]]);

            Assert.True(result.ExitCode == 0, result.Error);
            var tags = JsonElement.Parse($"{{{result.Output[result.Output.IndexOf("\"tags\"", StringComparison.Ordinal)..]}}}");
            Assert.Equal(
                Protocol.All.Append(shell).Select((protocol, index) => (ports[index], protocol.Name, protocol.DefaultBaud)),
                tags.GetProperty("tags").EnumerateArray().Select(tag => (
                    tag.GetProperty("port").GetString(),
                    tag.GetProperty("protocol").GetString(),
                    tag.GetProperty("baud").GetInt32())));
            Assert.DoesNotContain("no anchor heard", result.Output);
            Assert.Contains("dwm1001 at 115200 baud, device id DECA000000000001", result.Output);
            Assert.DoesNotContain("dwm1001-shell at 115200 baud, no device id", result.Output);
            Assert.Equal((true, false), (idleShell.InShell, idleShell.Lec));
            Assert.Equal((1, "", 0), ((await foreign).ExitCode, (await foreign).Output, motor.Received));
        }
        finally
        {
            rigs.ForEach(rig => rig.Dispose());
        }
    }

    [SkippableFact]
    public async Task AMissingPortIsBadInput()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var folder = new TempFolder();

        var result = await AgvEdgeProcess.RunAsync("probe", folder["absent"]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("no such port", result.Error);
    }

    [SkippableTheory]
    [InlineData("A50285BI", "by-id")]
    [InlineData("0001", "by-path")]
    [InlineData(null, "by-path")]
    public void AnAdapterIsNamedByItsSerialNumberOnlyIfThatIsItsOwn(string serial, string kind)
    {
        Skip.If(OperatingSystem.IsWindows());
        using var root = new TempFolder();
        foreach (var folder in "dev/serial/by-id dev/serial/by-path sys/class/tty sys/usb/port/ttyUSB0".Split(' '))
        {
            Directory.CreateDirectory(root[folder]);
        }

        var device = root.Write("dev/ttyUSB0", "");
        root.Write("sys/usb/idVendor", "0403\n");
        root.Write(serial is null ? "sys/usb/product" : "sys/usb/serial", $"{serial}\n");
        File.CreateSymbolicLink(root["sys/class/tty/ttyUSB0"], "../../usb/port/ttyUSB0");
        File.CreateSymbolicLink(root["dev/serial/by-id/adapter"], "../../ttyUSB0");
        File.CreateSymbolicLink(root["dev/serial/by-path/adapter"], "../../ttyUSB0");

        Assert.Equal(root[$"dev/serial/{kind}/adapter"], new PortNames(root.Path).Stable(device));
    }

    private static RigSettings Parked(Protocol protocol) =>
        new([protocol], Routes.Errand, new(seed: 1) { InOpenHall = true })
        {
            AnchorIds = [.. OpenHall.Anchors.Select(a => a.Id)],
        };

    /// <summary>Another kind of device, which talks and must not be talked to.</summary>
    private sealed class Stranger : ISimulatedTag
    {
        private ITagSurroundings world;

        public int Received { get; private set; }

        public double Deadline { get; private set; }

        public Stranger On(ITagSurroundings surroundings)
        {
            world = surroundings;
            return this;
        }

        public void Receive(ReadOnlySpan<byte> bytes, double now) => Received += bytes.Length;

        public void Tick(double now)
        {
            world.Send("rpm=1200 temp=41\r\n"u8);
            Deadline = now + 0.1;
        }
    }
}
