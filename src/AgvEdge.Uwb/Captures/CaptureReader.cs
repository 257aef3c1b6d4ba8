using System.Buffers.Binary;

namespace AgvEdge.Uwb.Captures;

/// <summary>Reads a capture file block by block, in constant memory, and finds the next good block after damage.</summary>
internal sealed class CaptureReader
{
    private readonly Stream stream;
    private byte[] payload = [];
    private int payloadLength;

    // Checking a false block costs its claimed length. This keeps a file that is full of them from taking for ever.
    private long allowance = 4L * CaptureFormat.MaxPayload;

    /// <exception cref="InputException">The stream is no capture that this version can read.</exception>
    public CaptureReader(Stream stream, string name)
    {
        this.stream = stream;
        Span<byte> preamble = stackalloc byte[CaptureFormat.PreambleLength];
        var length = stream.ReadAtLeast(preamble, preamble.Length, throwOnEndOfStream: false);
        if (!CaptureFormat.Signature.StartsWith(preamble[..Math.Min(length, CaptureFormat.Signature.Length)]))
        {
            throw new InputException(
                $"{name}: not a capture. Name a {CaptureFormat.Extension} file that the daemon wrote, copied in binary mode, or its folder. "
                + "Raw serial bytes are for `decode`, recordings for `solve`.");
        }

        var version = BinaryPrimitives.ReadUInt16LittleEndian(preamble[^2..]);
        if (length == preamble.Length && version != CaptureFormat.Version)
        {
            throw new InputException(
                $"{name}: a capture of format version {version}, but this agv-edge reads version {CaptureFormat.Version}. Use a newer agv-edge.");
        }

        Header = TryReadBlock() == BlockKind.Header ? CaptureHeader.Read(Events) : null;
    }

    /// <summary>Null if it is cut off or damaged, which leaves nothing to replay.</summary>
    public CaptureHeader? Header { get; }

    public ReadOnlySpan<byte> Events => payload.AsSpan(0, payloadLength);

    /// <summary>Whether bytes had to be passed over to get to <see cref="Events"/>.</summary>
    public bool FollowsDamage { get; private set; }

    /// <summary>Whether the file has ended as the daemon ends one.</summary>
    public bool IsComplete { get; private set; }

    public bool MoveNext()
    {
        FollowsDamage = false;
        while (stream.CanSeek && allowance > 0)
        {
            var start = stream.Position;
            switch (TryReadBlock())
            {
                case BlockKind.Events:
                    return true;
                case BlockKind.End:
                    IsComplete = !FollowsDamage;
                    return false;
            }

            FollowsDamage = true;
            if (!TrySeekMark(start + 1))
            {
                break;
            }
        }

        return false;
    }

    private BlockKind? TryReadBlock()
    {
        Span<byte> head = stackalloc byte[CaptureFormat.BlockHeadLength];
        if (stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length
            || !head.StartsWith(CaptureFormat.BlockMark))
        {
            return null;
        }

        var (kind, length) = ((BlockKind)head[3], BinaryPrimitives.ReadUInt32LittleEndian(head[4..]));
        if (length > CaptureFormat.MaxPayload)
        {
            return null;
        }

        payload = length > payload.Length ? new byte[Math.Max(length, 2 * payload.Length)] : payload;
        payloadLength = stream.ReadAtLeast(payload.AsSpan(0, (int)length), (int)length, throwOnEndOfStream: false);
        if (payloadLength == length && CaptureFormat.Checksum(kind, Events) == BinaryPrimitives.ReadUInt32LittleEndian(head[8..]))
        {
            return kind;
        }

        allowance -= payloadLength;
        return null;
    }

    private bool TrySeekMark(long from)
    {
        stream.Position = from;
        var mark = CaptureFormat.BlockMark;
        for (var matched = 0; stream.ReadByte() is >= 0 and var next;)
        {
            matched = next == mark[matched] ? matched + 1 : next == mark[0] ? 1 : 0;
            if (matched == mark.Length)
            {
                stream.Position -= mark.Length;
                return true;
            }
        }

        return false;
    }
}
