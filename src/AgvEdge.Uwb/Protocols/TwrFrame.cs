using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AgvEdge.Uwb.Protocols;

/// <summary>One frame of the serial framing that hardware-docs/dw1000-twr.md defines.</summary>
internal readonly ref struct TwrFrame(ReadOnlySpan<byte> bytes)
{
    public const int MaxLength = HeaderLength + TwrSettings.MaxAnchorsPerRound * ExchangeLength + CrcLength;

    private const byte Version = 1;
    private const byte RequestType = 0x01;
    private const byte ReplyType = 0x81;
    private const int HeaderLength = 18;
    private const int AddressLength = 2;
    private const int ExchangeLength = 37;
    private const int CrcLength = 4;

    private readonly ReadOnlySpan<byte> bytes = bytes;

    public bool IsKnownVersion => bytes[4] == Version;

    public bool IsRequest => Is(RequestType, AddressLength);

    public bool IsReply => Is(ReplyType, ExchangeLength);

    public ushort Sequence => ReadUInt16LittleEndian(bytes[6..]);

    public ulong DeviceId => ReadUInt64LittleEndian(bytes[8..]);

    public int Count => bytes[17];

    private static ReadOnlySpan<byte> Sync => [0xA5, 0x57];

    /// <summary>
    /// Takes the next intact frame out of <paramref name="buffer"/>; it is valid until that is filled again. A false or cut-off
    /// start is given up as soon as an intact frame follows it, so it delays nothing.
    /// </summary>
    public static bool TryTake(FrameBuffer buffer, out TwrFrame frame)
    {
        var held = buffer.Bytes;
        var firstOpen = held.Length;
        for (var at = 0; at < held.Length; at++)
        {
            var rest = held[at..];
            var length = rest.Length < 4 ? MaxLength : ReadUInt16LittleEndian(rest[2..]);
            if (!Sync.StartsWith(rest[..Math.Min(2, rest.Length)]) || length is < HeaderLength + CrcLength or > MaxLength)
            {
                continue;
            }

            if (length > rest.Length)
            {
                firstOpen = Math.Min(firstOpen, at);
            }
            else if (Crc(rest[..(length - CrcLength)]) == ReadUInt32LittleEndian(rest[(length - CrcLength)..]))
            {
                buffer.Reject(at);
                buffer.Accept(length);
                frame = new TwrFrame(rest[..length]);
                return true;
            }
        }

        buffer.Reject(firstOpen);
        frame = default;
        return false;
    }

    /// <summary>Writes a request into <paramref name="space"/> and returns its bytes.</summary>
    public static Span<byte> WriteRequest(Span<byte> space, ushort sequence, byte budgetMilliseconds, ReadOnlySpan<int> anchors)
    {
        for (var i = 0; i < anchors.Length; i++)
        {
            WriteUInt16LittleEndian(space[(HeaderLength + i * AddressLength)..], (ushort)anchors[i]);
        }

        (space[5], space[16], space[17]) = (RequestType, budgetMilliseconds, (byte)anchors.Length);
        return Seal(space, anchors.Length * AddressLength, sequence, deviceId: 0);
    }

    /// <summary>Writes a reply into <paramref name="space"/> and returns its bytes.</summary>
    public static Span<byte> WriteReply(Span<byte> space, ushort sequence, ulong deviceId, ReadOnlySpan<TwrExchange> exchanges)
    {
        for (var i = 0; i < exchanges.Length; i++)
        {
            Write(space[(HeaderLength + i * ExchangeLength)..], exchanges[i]);
        }

        (space[5], space[16], space[17]) = (ReplyType, 0, (byte)exchanges.Length);
        return Seal(space, exchanges.Length * ExchangeLength, sequence, deviceId);
    }

    public int RequestedAnchor(int index) => ReadUInt16LittleEndian(bytes[(HeaderLength + index * AddressLength)..]);

    public TwrExchange Exchange(int index)
    {
        var entry = bytes[(HeaderLength + index * ExchangeLength)..];
        var stamps = new TwrStamps(
            Stamp(entry[3..]), Stamp(entry[8..]), Stamp(entry[13..]), Stamp(entry[18..]), Stamp(entry[23..]), Stamp(entry[28..]));
        return new TwrExchange(
            ReadUInt16LittleEndian(entry), (TwrOutcome)entry[2], stamps, Power(entry[33..]), Power(entry[35..]));
    }

    private static long Stamp(ReadOnlySpan<byte> field) => ReadInt64LittleEndian(field) & TwrStamps.Mask;

    private static float? Power(ReadOnlySpan<byte> field) =>
        ReadInt16LittleEndian(field) is < 0 and var level ? level / 100f : null;

    private static void Write(Span<byte> entry, in TwrExchange exchange)
    {
        WriteUInt16LittleEndian(entry, (ushort)exchange.Anchor);
        entry[2] = (byte)exchange.Outcome;
        var s = exchange.Stamps;
        ReadOnlySpan<long> stamps = [s.PollTx, s.PollRx, s.ResponseTx, s.ResponseRx, s.FinalTx, s.FinalRx];
        for (var i = 0; i < stamps.Length; i++)
        {
            // The next field overwrites the three bytes too many.
            WriteInt64LittleEndian(entry[(3 + 5 * i)..], stamps[i]);
        }

        WriteInt16LittleEndian(entry[33..], (short)MathF.Round(100 * (exchange.FirstPathPower ?? 0)));
        WriteInt16LittleEndian(entry[35..], (short)MathF.Round(100 * (exchange.TotalPower ?? 0)));
    }

    private static Span<byte> Seal(Span<byte> space, int payloadLength, ushort sequence, ulong deviceId)
    {
        var frame = space[..(HeaderLength + payloadLength + CrcLength)];
        Sync.CopyTo(frame);
        WriteUInt16LittleEndian(frame[2..], (ushort)frame.Length);
        frame[4] = Version;
        WriteUInt16LittleEndian(frame[6..], sequence);
        WriteUInt64LittleEndian(frame[8..], deviceId);
        WriteUInt32LittleEndian(frame[^CrcLength..], Crc(frame[..^CrcLength]));
        return frame;
    }

    private static uint Crc(ReadOnlySpan<byte> covered)
    {
        var crc = uint.MaxValue;
        foreach (var value in covered)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }

    private bool Is(byte type, int entryLength) =>
        IsKnownVersion && bytes[5] == type && Count <= TwrSettings.MaxAnchorsPerRound
        && bytes.Length == HeaderLength + Count * entryLength + CrcLength;
}
