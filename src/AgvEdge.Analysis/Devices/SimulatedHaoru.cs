using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>A HaoruTech tag with eight slots and a decimal clock.</summary>
internal sealed class SimulatedHaoru(SimulatedTagSettings settings, ITagSurroundings surroundings) : ISimulatedTag
{
    private readonly int[] slots = new int[HaoruDriver.Slots];
    private ushort lines;

    public double Deadline { get; private set; } = settings.Phase;

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
    }

    public void Tick(double now)
    {
        Array.Fill(slots, -1);
        foreach (var reading in surroundings.Measure(now))
        {
            if (reading.AnchorAddress < slots.Length)
            {
                slots[reading.AnchorAddress] = (int)Math.Round(1000 * reading.Metres);
            }
        }

        lines++;
        var (tag, clock) = ((byte)settings.DeviceId, (uint)(long)Math.Round(1000 * (now + 1)));
        var millimetres = string.Join(' ', slots.Select(range => Invariant($"{range:x8}")));
        var metres = string.Join(',', slots.Select(range => range > 0 ? Invariant($"{range / 1000.0:F2}") : "null"));
        surroundings.Send(Encoding.ASCII.GetBytes(Invariant(
            $"mc 00 {millimetres} {lines:x4} {(byte)lines:x2} {clock:d8} t{tag}:0 0000\r\n$NKT{tag},{metres},LO=[no solution]\r\n")));
        Deadline = settings.RoundAfter(Deadline, now);
    }
}
