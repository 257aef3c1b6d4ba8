using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>Stands between a simulated tag and its world, and changes what it measures and what it sends.</summary>
internal sealed class Tamper(ITagSurroundings world) : ITagSurroundings
{
    public Func<byte[], byte[]> Sent { get; set; } = bytes => bytes;

    public Func<Reading[], Reading[]> Measured { get; set; } = readings => readings;

    public void Send(ReadOnlySpan<byte> bytes) => world.Send(Sent(bytes.ToArray()));

    public ReadOnlySpan<Reading> Measure(double now) => Measured(world.Measure(now).ToArray());
}
