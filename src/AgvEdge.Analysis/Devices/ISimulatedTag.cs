using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>A stand-in for a device at the far end of a serial line. Like a driver, it is handed bytes and times.</summary>
internal interface ISimulatedTag
{
    /// <summary>When <see cref="Tick"/> is next due; infinity for never.</summary>
    double Deadline { get; }

    void Receive(ReadOnlySpan<byte> bytes, double now);

    void Tick(double now);
}

/// <summary>The world as one simulated tag meets it.</summary>
internal interface ITagSurroundings
{
    /// <summary>Writes to the serial line.</summary>
    void Send(ReadOnlySpan<byte> bytes);

    /// <summary>Fresh ranges to the anchors that can be heard now, nearest first. Valid until the next call.</summary>
    ReadOnlySpan<Reading> Measure(double now);
}

/// <summary>
/// A simulated tag makes its rounds at <paramref name="Phase"/> plus whole multiples of <paramref name="Period"/>.
/// </summary>
internal sealed record SimulatedTagSettings(ulong DeviceId, double Period = 0.1, double Phase = 0);
