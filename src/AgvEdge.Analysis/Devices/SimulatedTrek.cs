using System.Numerics;
using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>A TREK1000 tag. A slot whose anchor did not answer keeps its old range, behind a clear mask bit.</summary>
internal sealed class SimulatedTrek(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, maxAnchors: int.MaxValue)
{
    private const int UncorrectedMillimetres = -200;

    private readonly int[] slots = new int[TrekDriver.Slots];
    private ushort ranges;

    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        var mask = 0u;
        foreach (var reading in readings)
        {
            if (reading.AnchorAddress < slots.Length)
            {
                slots[reading.AnchorAddress] = (int)Math.Round(1000 * reading.Metres);
                mask |= 1u << reading.AnchorAddress;
            }
        }

        ranges += (ushort)BitOperations.PopCount(mask);
        var clock = (uint)(long)Math.Round(1000 * (now + 1));
        return Encoding.ASCII.GetBytes(Line("mc", 0, clock) + Line("mr", UncorrectedMillimetres, 0x4034_4034));

        string Line(string kind, int bias, uint extra)
        {
            var values = string.Join(' ', slots.Select(range => Invariant($"{range + bias:x8}")));
            return Invariant(
                $"{kind} {mask:x2} {values} {ranges:x4} {(byte)round:x2} {extra:x8} t{(byte)Settings.DeviceId}:0\r\n");
        }
    }
}
