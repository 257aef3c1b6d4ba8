using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>One tag of a <see cref="TagRig"/>, and the faults that any thread may stage on it.</summary>
internal sealed class RigTag : ITagSurroundings, IDisposable
{
    private const ulong FirstDeviceId = 0xDECA_0000_0000_0001;

    private readonly Lock gate = new();
    private readonly byte[] received = new byte[4096];
    private readonly Reading[] readings = new Reading[Warehouse.Anchors.Count];
    private readonly RigSettings rig;
    private readonly int index;
    private readonly ISimulatedTag device;
    private int readingCount;
    private volatile TagFault fault;

    public RigTag(RigSettings rig, int index, ITagLine line)
    {
        (this.rig, this.index, Line) = (rig, index, line);
        var (protocol, deviceId) = (rig.Protocols[index], FirstDeviceId + (ulong)index);
        Settings = new(Warehouse.Mounts[index].Id, line.Port, protocol, DeviceId: SimulatedTags.IdTold(protocol, deviceId));
        device =
            rig.StandIn(protocol, new(deviceId, rig.Period, rig.InTurn ? rig.Period * index / rig.Protocols.Count : 0), this);
    }

    /// <summary>How a daemon reaches it.</summary>
    public TagSettings Settings { get; }

    /// <summary>In the vehicle frame.</summary>
    public Point3 Position => Warehouse.Mounts[index].Position;

    public ITagLine Line { get; }

    public TagFault Fault
    {
        get => fault;
        set => fault = value;
    }

    /// <inheritdoc cref="ITagLine.Unplug"/>
    public void Unplug(bool hangUp = true)
    {
        lock (gate)
        {
            Line.Unplug(hangUp);
        }
    }

    public void Replug()
    {
        lock (gate)
        {
            Line.Replug();
        }
    }

    /// <summary>Sends bytes to the host between two of the device's own writes, also while it is mute.</summary>
    public void Inject(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            Line.Write(bytes);
        }
    }

    /// <summary>Hands the device what has come, and lets it do what is due.</summary>
    /// <param name="now">Seconds along the route.</param>
    public void Serve(double now)
    {
        lock (gate)
        {
            if (Line.Read(received) is > 0 and var count && fault != TagFault.Mute)
            {
                device.Receive(received.AsSpan(0, count), now);
            }

            if (now >= device.Deadline)
            {
                device.Tick(now);
            }
        }
    }

    public void Dispose() => Line.Dispose();

    void ITagSurroundings.Send(ReadOnlySpan<byte> bytes)
    {
        if (fault != TagFault.Mute)
        {
            Line.Write(bytes);
        }
    }

    ReadOnlySpan<Reading> ITagSurroundings.Measure(double now) => fault switch
    {
        TagFault.Deaf => [],
        TagFault.Frozen => readings.AsSpan(0, readingCount),
        _ => MeasureAfresh(now),
    };

    private ReadOnlySpan<Reading> MeasureAfresh(double now)
    {
        readingCount = 0;
        foreach (var range in rig.Ranges.Measure(now, rig.Route.PoseAt(now), index))
        {
            if (Settings.Protocol.TryParseAnchorId(rig.AnchorIds[range.Anchor], out var address))
            {
                readings[readingCount++] = new(address, range.Metres);
            }
        }

        return readings.AsSpan(0, readingCount);
    }
}

internal enum TagFault
{
    None,

    /// <summary>It takes no request and sends nothing.</summary>
    Mute,

    /// <summary>It hears no anchor. A device that keeps its last result goes on offering it, as an old one.</summary>
    Deaf,

    /// <summary>Every round gives the ranges of the last again, as if they were new.</summary>
    Frozen,
}
