using System.Buffers.Binary;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>A LinkTrack tag that sends NodeFrame3. Its id is the low byte of the device id.</summary>
internal sealed class SimulatedLinkTrack(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, maxAnchors: 8)
{
    private const int FirstBlock = 21;
    private const int BlockLength = 7;
    private const ushort SupplyMillivolts = 5000;

    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        readings = Array.FindAll(readings, reading => reading.AnchorAddress <= byte.MaxValue);
        var frame = new byte[FirstBlock + BlockLength * readings.Length + 1];
        var milliseconds = (uint)(long)Math.Round(1000 * now);
        BinaryPrimitives.WriteUInt16BigEndian(frame, (ushort)LinkTrackKind.NodeFrame3);
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(2), (ushort)frame.Length);
        (frame[4], frame[5], frame[20]) = (LinkTrackFrame.TagRole, (byte)Settings.DeviceId, (byte)readings.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(6), milliseconds);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(10), milliseconds);
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(18), SupplyMillivolts);
        for (var i = 0; i < readings.Length; i++)
        {
            var block = frame.AsSpan(FirstBlock + BlockLength * i);
            (block[0], block[1]) = (LinkTrackFrame.AnchorRole, (byte)readings[i].AnchorAddress);

            // The range has three bytes; the first power takes the place of the fourth.
            BinaryPrimitives.WriteInt32LittleEndian(block[2..], (int)Math.Round(1000 * readings[i].Metres));
            (block[5], block[6]) = (HalfDecibels(readings[i].FirstPathPower), HalfDecibels(readings[i].TotalPower));
        }

        frame[^1] = LinkTrackFrame.Sum(frame);
        return frame;
    }

    private static byte HalfDecibels(float? power) => byte.CreateSaturating(MathF.Round(-2 * (power ?? 0)));
}
