using AgvEdge.Uwb.Links;

namespace AgvEdge.Uwb.Captures;

/// <summary>Fills the payload of one block of events. The block opens with what a replay needs in order to begin there.</summary>
internal sealed class EventWriter(int capacity)
{
    // The opening with eight tags, and an event's kind, time and length.
    private const int MostOverhead = 320;

    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(capacity);
    private int length;
    private long lastMicroseconds;

    public ReadOnlySpan<byte> Payload => buffer.AsSpan(0, length);

    public void Clear() => length = 0;

    public bool HasRoomFor(int byteCount) => length + MostOverhead + byteCount <= buffer.Length;

    public void Open(double time, DateTimeOffset utc, RangePipeline pipeline)
    {
        lastMicroseconds = Microseconds(time);
        Number((ulong)lastMicroseconds);
        Number((ulong)(utc.UtcTicks / TimeSpan.TicksPerMicrosecond));
        Number((ulong)pipeline.Epochs);
        Number((ulong)pipeline.Tags.Count);
        for (var tag = 0; tag < pipeline.Tags.Count; tag++)
        {
            var state = pipeline.StateOf(tag);
            Number((state.DeviceId is null ? 0u : 1u) | (state.LastRound is null ? 0u : 2u) | (state.Reported ? 4u : 0u));
            Number(state.DeviceId ?? 0);
            Number((ulong)Microseconds(state.LastRound ?? 0));
            Number((ulong)Microseconds(state.Period));
        }
    }

    public void Add(LinkEvent kind, int tag, double time, ReadOnlySpan<byte> bytes)
    {
        var microseconds = Math.Max(Microseconds(time), lastMicroseconds);
        buffer[length++] = (byte)(((int)kind << 4) | tag);
        Number((ulong)(microseconds - lastMicroseconds));
        lastMicroseconds = microseconds;
        if (kind is LinkEvent.Received or LinkEvent.Sent)
        {
            Number((ulong)bytes.Length);
            bytes.CopyTo(buffer.AsSpan(length));
            length += bytes.Length;
        }
    }

    private static long Microseconds(double seconds) => (long)Math.Round(seconds * 1e6);

    /// <summary>LEB128: seven bits a byte, the lowest first.</summary>
    private void Number(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            buffer[length++] = (byte)(value | 0x80);
        }

        buffer[length++] = (byte)value;
    }
}
