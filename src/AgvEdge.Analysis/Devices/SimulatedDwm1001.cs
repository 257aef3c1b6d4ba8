using System.Buffers.Binary;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>A DWM1001 tag with PANS 2 in binary mode: it ranges on its own schedule and keeps the last result.</summary>
internal sealed class SimulatedDwm1001(SimulatedTagSettings settings, ITagSurroundings surroundings) : ISimulatedTag
{
    private const int MaxAnchors = 4;
    private const byte Joined = 2;

    private readonly List<byte> pending = [];
    private byte[] location = Location([]);
    private byte[] rate = [1, 0, 1, 0];
    private double lastByteAt;
    private bool isNew;

    public double Deadline { get; private set; } = settings.Phase;

    public void Tick(double now)
    {
        var heard = surroundings.Measure(now);
        if (!heard.IsEmpty)
        {
            (location, isNew) = (Location(heard[..Math.Min(MaxAnchors, heard.Length)]), true);
        }

        Deadline += settings.Period * Math.Max(1, Math.Floor((now - Deadline) / settings.Period + 1));
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        // As on the module, a pause ends a request.
        if (now - lastByteAt > 0.005)
        {
            pending.Clear();
        }

        lastByteAt = now;
        pending.AddRange(bytes);
        while (pending.Count >= 2 && pending.Count >= 2 + pending[1])
        {
            var (type, value) = ((Dwm1001Request)pending[0], pending[2..(2 + pending[1])]);
            pending.RemoveRange(0, 2 + value.Count);
            surroundings.Send(Answer(type, value));
        }
    }

    private static byte[] Location(ReadOnlySpan<Reading> readings)
    {
        // The location engine is off and the anchors hold no positions, so every position is zero.
        var list = new byte[1 + 20 * readings.Length];
        list[0] = (byte)readings.Length;
        for (var i = 0; i < readings.Length; i++)
        {
            var entry = list.AsSpan(1 + 20 * i);
            BinaryPrimitives.WriteUInt16LittleEndian(entry, (ushort)readings[i].AnchorAddress);
            BinaryPrimitives.WriteInt32LittleEndian(entry[2..], (int)Math.Round(1000 * readings[i].Metres));
            entry[6] = entry[19] = 100;
        }

        return [.. Reply(0x41, new byte[Dwm1001Tlv.PositionLength]), 0x49, (byte)list.Length, .. list];
    }

    private static byte[] Reply(byte type, ReadOnlySpan<byte> value) =>
        [.. Dwm1001Tlv.Success, type, (byte)value.Length, .. value];

    private byte[] Answer(Dwm1001Request type, List<byte> value)
    {
        switch (type)
        {
            case Dwm1001Request.Status:
                var flags = (byte)(Joined | (isNew ? 1 : 0));
                isNew = false;
                return Reply(0x5A, [flags, 0]);
            case Dwm1001Request.Location:
                return location;
            case Dwm1001Request.NodeId:
                var id = new byte[8];
                BinaryPrimitives.WriteUInt64LittleEndian(id, settings.DeviceId);
                return Reply(0x4E, id);
            case Dwm1001Request.Configuration:
                // An active tag.
                return Reply(0x46, [0x02, 0x00]);
            case Dwm1001Request.Rate:
                return Reply(0x45, rate);
            case Dwm1001Request.SetRate when value.Count == 4:
                // Stored only: the rounds keep the period of the settings.
                rate = [.. value];
                return [.. Dwm1001Tlv.Success];
            default:
                return [0x40, 0x01, 0x01];
        }
    }
}
