namespace AgvEdge.Uwb.Links;

/// <summary>
/// A serial line in memory, for simulated tags on systems with no pseudo-terminals. Its own methods are the device's end.
/// </summary>
internal sealed class MemoryLink
{
    private readonly Wire toHost = new();
    private readonly Wire toDevice = new();

    /// <summary>The daemon's end.</summary>
    public ITagPort Open()
    {
        toHost.Clear();
        return new HostEnd(this);
    }

    public int Read(Span<byte> buffer) => toDevice.Take(buffer);

    public void Write(ReadOnlySpan<byte> bytes) => toHost.Put(bytes);

    private sealed class HostEnd(MemoryLink link) : ITagPort
    {
        public int Descriptor => -1;

        public bool IsReplaced => false;

        public int Read(Span<byte> buffer) => link.toHost.Take(buffer);

        public void Write(ReadOnlySpan<byte> bytes) => link.toDevice.Put(bytes);

        public void Dispose()
        {
        }
    }

    /// <summary>Like a UART's buffer, it loses what does not fit.</summary>
    private sealed class Wire
    {
        private readonly byte[] waiting = new byte[16 * 1024];
        private readonly Lock gate = new();
        private int count;

        public void Put(ReadOnlySpan<byte> bytes)
        {
            lock (gate)
            {
                var fitting = Math.Min(bytes.Length, waiting.Length - count);
                bytes[..fitting].CopyTo(waiting.AsSpan(count));
                count += fitting;
            }
        }

        public int Take(Span<byte> buffer)
        {
            lock (gate)
            {
                var taken = Math.Min(buffer.Length, count);
                waiting.AsSpan(0, taken).CopyTo(buffer);
                waiting.AsSpan(taken..count).CopyTo(waiting);
                count -= taken;
                return taken;
            }
        }

        public void Clear()
        {
            lock (gate)
            {
                count = 0;
            }
        }
    }
}
