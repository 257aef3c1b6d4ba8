namespace AgvEdge.Uwb.Protocols;

/// <summary>Cuts bytes into lines at every CR or LF, and passes over empty ones.</summary>
/// <param name="capacity">At least the longest record.</param>
/// <param name="host">Where a line that is too long is counted as damaged, once.</param>
internal sealed class LineBuffer(int capacity, ITagHost? host = null)
{
    // Of a line that overflows the older half goes, so a record at the end of any amount of noise is still whole.
    private readonly byte[] store = new byte[2 * capacity];
    private int length;
    private bool overflowed;

    /// <summary>The line that has not ended yet, such as a prompt.</summary>
    public ReadOnlySpan<byte> Pending => store.AsSpan(0, length);

    /// <summary>Consumes <paramref name="input"/> up to the end of the next line; false once it is used up.</summary>
    /// <param name="line">Without its line end. Valid until the next call.</param>
    public bool TryTake(scoped ref ReadOnlySpan<byte> input, out ReadOnlySpan<byte> line)
    {
        while (input.IndexOfAny("\r\n"u8) is >= 0 and var end)
        {
            Append(input[..end]);
            input = input[(end + 1)..];
            line = Pending;
            Clear();
            if (!line.IsEmpty)
            {
                return true;
            }
        }

        Append(input);
        input = [];
        line = [];
        return false;
    }

    public void Clear() => (length, overflowed) = (0, false);

    private void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (length == store.Length)
            {
                DropOlderHalf();
            }

            var taken = Math.Min(bytes.Length, store.Length - length);
            bytes[..taken].CopyTo(store.AsSpan(length));
            length += taken;
            bytes = bytes[taken..];
        }
    }

    private void DropOlderHalf()
    {
        store.AsSpan(capacity).CopyTo(store);
        length = capacity;
        if (!overflowed)
        {
            host?.Count(TagCounter.DamagedFrame);
            overflowed = true;
        }
    }
}
