using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>A HaoruTech tag with eight slots and a decimal clock.</summary>
internal sealed class SimulatedHaoru(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, maxAnchors: int.MaxValue)
{
    private readonly int[] slots = new int[HaoruDriver.Slots];

    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        Array.Fill(slots, -1);
        foreach (var reading in readings)
        {
            if (reading.AnchorAddress < slots.Length)
            {
                slots[reading.AnchorAddress] = (int)Math.Round(1000 * reading.Metres);
            }
        }

        var (tag, clock) = ((byte)Settings.DeviceId, (uint)(long)Math.Round(1000 * (now + 1)));
        var millimetres = string.Join(' ', slots.Select(range => Invariant($"{range:x8}")));
        var metres = string.Join(',', slots.Select(range => range > 0 ? Invariant($"{range / 1000.0:F2}") : "null"));
        return Encoding.ASCII.GetBytes(Invariant(
            $"mc 00 {millimetres} {(ushort)round:x4} {(byte)round:x2} {clock:d8} t{tag}:0 0000\r\n$NKT{tag},{metres},LO=[no solution]\r\n"));
    }
}
