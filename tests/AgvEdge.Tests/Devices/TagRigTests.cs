using System.IO.Ports;
using AgvEdge.Analysis.Devices;

namespace AgvEdge.Tests.Devices;

/// <summary>The rig's ports and faults, as System.IO.Ports meets them.</summary>
public sealed class TagRigTests : IDisposable
{
    private static readonly byte[] EveryByte = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void EveryBytePassesUnchangedAlsoAfterTheHostReopens()
    {
        using var rig = EchoingRig();
        for (var opening = 0; opening < 2; opening++)
        {
            using var port = Open(rig.Tags[0]);
            Assert.Equal(EveryByte, Exchange(port, EveryByte));
        }
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnUnpluggedTagComesBackAsAnotherDevice(bool hangUp)
    {
        using var rig = EchoingRig();
        var tag = rig.Tags[0];
        var before = new FileInfo(tag.Settings.Port).LinkTarget;

        tag.Unplug(hangUp);
        Assert.DoesNotContain(tag.Settings.Port, Directory.GetFileSystemEntries(folder.Path));
        tag.Replug();

        Assert.NotEqual(before, new FileInfo(tag.Settings.Port).LinkTarget);
        using var port = Open(tag);
        Assert.Equal(EveryByte, Exchange(port, EveryByte));
    }

    [SkippableFact]
    public void AMuteTagSendsOnlyWhatIsInjected()
    {
        using var rig = EchoingRig();
        var tag = rig.Tags[0];
        using var port = Open(tag);

        tag.Fault = TagFault.Mute;
        ((ITagSurroundings)tag).Send([1]);
        tag.Inject([2]);

        Assert.Equal(2, port.ReadByte());
    }

    [SkippableFact]
    public async Task AHostThatDoesNotReadHoldsUpNoTagAndNoLinkIsLeft()
    {
        using (var rig = EchoingRig())
        {
            await Task.Run(() => Array.ForEach(new int[100], _ => rig.Tags[0].Inject(new byte[10_000])))
                .WaitAsync(TimeSpan.FromSeconds(30));
            using var port = Open(rig.Tags[1]);
            Assert.Equal(EveryByte, Exchange(port, EveryByte));
        }

        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [SkippableFact]
    public void AFrozenTagRepeatsItsRangesAndADeafOneHasNone()
    {
        using var rig = EchoingRig();
        var tag = rig.Tags[0];
        var last = RangesAt(1);

        tag.Fault = TagFault.Frozen;
        Assert.Equal(last, RangesAt(2));
        tag.Fault = TagFault.Deaf;
        Assert.Empty(RangesAt(3));
        tag.Fault = TagFault.None;
        Assert.NotEqual(last, RangesAt(4));

        double[] RangesAt(double time) => [.. ((ITagSurroundings)tag).Measure(time).ToArray().Select(reading => reading.Metres)];
    }

    private static SerialPort Open(RigTag tag)
    {
        var port = new SerialPort(tag.Settings.Port) { ReadTimeout = 30_000 };
        port.Open();
        return port;
    }

    private static byte[] Exchange(SerialPort port, byte[] request)
    {
        port.Write(request, 0, request.Length);
        return [.. request.Select(_ => (byte)port.ReadByte())];
    }

    private TagRig EchoingRig()
    {
        Skip.IfNot(PseudoTerminal.IsSupported, "This system has no pseudo-terminals.");
        return new(LiveVehicle.Driving("dwm1001", "dwm1001") with
        {
            LinkFolder = folder.Path,
            StandIn = (_, _, surroundings) => new Echo(surroundings),
        });
    }

    private sealed class Echo(ITagSurroundings surroundings) : ISimulatedTag
    {
        public double Deadline => double.PositiveInfinity;

        public void Receive(ReadOnlySpan<byte> bytes, double now) => surroundings.Send(bytes);

        public void Tick(double now) => throw new InvalidOperationException("Nothing is due.");
    }
}
