namespace AgvEdge.Uwb.Protocols;

/// <summary>Holds the bytes that are not yet a whole frame, and counts each stretch of damage once.</summary>
/// <param name="capacity">At least the longest frame.</param>
internal sealed class FrameBuffer(int capacity, ITagHost? host = null)
{
    private readonly byte[] store = new byte[capacity];
    private int start;
    private int end;
    private bool inDamage;

    public ReadOnlySpan<byte> Bytes => store.AsSpan(start..end);

    /// <summary>Takes as much of <paramref name="input"/> as fits, and returns the rest.</summary>
    public ReadOnlySpan<byte> Fill(ReadOnlySpan<byte> input)
    {
        Bytes.CopyTo(store);
        (start, end) = (0, end - start);
        var taken = Math.Min(input.Length, store.Length - end);
        input[..taken].CopyTo(store.AsSpan(end));
        end += taken;
        return input[taken..];
    }

    /// <summary>Moves past a good frame.</summary>
    public void Accept(int length)
    {
        host?.Count(TagCounter.GoodFrame);
        inDamage = false;
        Skip(length);
    }

    /// <summary>Moves past bytes that belong to no good frame.</summary>
    public void Reject(int length)
    {
        if (length > 0 && !inDamage)
        {
            host?.Count(TagCounter.DamagedFrame);
            inDamage = true;
        }

        Skip(length);
    }

    /// <summary>Moves past bytes without judging them.</summary>
    public void Skip(int length) => start += length;

    public void Clear() => (start, end, inDamage) = (0, 0, false);
}
