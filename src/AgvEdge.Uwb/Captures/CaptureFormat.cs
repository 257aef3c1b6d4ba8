using System.Buffers.Binary;
using System.IO.Hashing;

namespace AgvEdge.Uwb.Captures;

internal enum BlockKind : byte
{
    Header = 1,
    Events = 2,
    End = 3,
}

/// <summary>
/// The framing of a capture file, as docs/captures.md lays it out: a signature, a version, then checked blocks.
/// </summary>
internal static class CaptureFormat
{
    public const string Extension = ".agvcap";
    public const ushort Version = 1;
    public const int PreambleLength = 10;

    /// <summary>The mark, the kind, the payload's length and its CRC-32.</summary>
    public const int BlockHeadLength = 12;

    public const int MaxPayload = 16 << 20;

    /// <summary>Its line ending shows a file that was copied as text.</summary>
    public static ReadOnlySpan<byte> Signature => "AGVCAP\r\n"u8;

    public static ReadOnlySpan<byte> BlockMark => [0xB1, 0x0C, 0xA9];

    public static void WritePreamble(Stream stream) => stream.Write([.. Signature, (byte)Version, Version >> 8]);

    public static void WriteBlock(Stream stream, BlockKind kind, ReadOnlySpan<byte> payload)
    {
        Span<byte> head = stackalloc byte[BlockHeadLength];
        BlockMark.CopyTo(head);
        head[3] = (byte)kind;
        BinaryPrimitives.WriteInt32LittleEndian(head[4..], payload.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(head[8..], Checksum(kind, payload));
        stream.Write(head);
        stream.Write(payload);
    }

    public static uint Checksum(BlockKind kind, ReadOnlySpan<byte> payload) => Crc32.HashToUInt32(payload) ^ (byte)kind;
}
