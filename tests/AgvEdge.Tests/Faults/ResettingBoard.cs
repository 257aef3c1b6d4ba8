using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>A board that resets whenever its port is opened, and prints its boot text 2 s later.</summary>
internal sealed class ResettingBoard : ISimulatedTag
{
    private ITagSurroundings world;
    private Func<ISimulatedTag> boot;
    private ISimulatedTag firmware;
    private double bootsAt = double.PositiveInfinity;
    private double bootedAt;

    /// <summary>On the <see cref="MonotonicClock"/>.</summary>
    public double BootsAt => Volatile.Read(ref bootsAt);

    public double Deadline => 0;

    public ISimulatedTag Running(ITagSurroundings surroundings, Func<ISimulatedTag> start)
    {
        (world, boot) = (surroundings, start);
        return this;
    }

    public ITagPort Open(TagSettings tag)
    {
        Volatile.Write(ref bootsAt, MonotonicClock.Now + 2);
        return SerialPorts.Open(tag);
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        if (bootedAt == BootsAt)
        {
            firmware?.Receive(bytes, now);
        }
    }

    public void Tick(double now)
    {
        var due = BootsAt;
        if (bootedAt != due && MonotonicClock.Now >= due)
        {
            world.Send("ESP-ROM:esp32s3-20210327\r\nrst:0x1 (POWERON),boot:0x8 (SPI_FAST_FLASH_BOOT)\r\n"u8);
            (firmware, bootedAt) = (boot(), due);
        }

        if (bootedAt == due && now >= firmware?.Deadline)
        {
            firmware.Tick(now);
        }
    }
}
