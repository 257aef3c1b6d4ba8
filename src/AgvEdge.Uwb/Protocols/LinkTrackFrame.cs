using System.Buffers.Binary;

namespace AgvEdge.Uwb.Protocols;

/// <summary>The first two bytes of a frame, in the order of the wire.</summary>
internal enum LinkTrackKind
{
    AnchorFrame0 = 0x5500,
    TagFrame0 = 0x5501,
    NodeFrame0 = 0x5502,
    NodeFrame1 = 0x5503,
    NodeFrame2 = 0x5504,
    NodeFrame3 = 0x5505,
    NodeFrame4 = 0x5506,
    NodeFrame5 = 0x5508,
    NodeFrame6 = 0x5509,
    System = 0x5200,
    Settings = 0x5400,
    Error = 0x54FA,
}

/// <summary>A view of bytes that may begin a frame of Nooploop's NLink protocol, V1.4.</summary>
internal readonly ref struct LinkTrackFrame(ReadOnlySpan<byte> bytes)
{
    /// <summary>The bytes that give a frame's kind, length and sender.</summary>
    public const int HeaderLength = 6;

    public const int MaxLength = 4096;
    public const byte AnchorRole = 1;
    public const byte TagRole = 2;

    // Past the console come the master, slave and monitor of the data modes.
    private const byte LastRole = 6;

    private readonly ReadOnlySpan<byte> bytes = bytes;

    public LinkTrackKind Kind => (LinkTrackKind)BinaryPrimitives.ReadUInt16BigEndian(bytes);

    public bool HoldsRanges => Kind is LinkTrackKind.TagFrame0 or LinkTrackKind.NodeFrame2 or LinkTrackKind.NodeFrame3;

    public byte Role => bytes[Kind == LinkTrackKind.TagFrame0 ? 3 : 4];

    public byte Id => bytes[Kind == LinkTrackKind.TagFrame0 ? 2 : 5];

    /// <summary>What the header promises; zero if no frame starts so.</summary>
    public int Length => Kind switch
    {
        LinkTrackKind.AnchorFrame0 => 896,
        LinkTrackKind.System => 32,
        LinkTrackKind.Settings => 128,
        LinkTrackKind.Error => StatedLength == 32 ? 32 : 0,
        < LinkTrackKind.TagFrame0 or > LinkTrackKind.NodeFrame6 => 0,
        _ when Role > LastRole => 0,
        LinkTrackKind.TagFrame0 => 128,
        _ when StatedLength is <= HeaderLength or > MaxLength => 0,
        _ when HoldsRanges => StatedLength > FirstBlock && (StatedLength - FirstBlock - 1) % BlockLength == 0 ? StatedLength : 0,
        _ => StatedLength,
    };

    /// <summary>Milliseconds on anchor 0's clock, which all tags share.</summary>
    public uint SystemTime => BinaryPrimitives.ReadUInt32LittleEndian(
        bytes[(Kind switch { LinkTrackKind.TagFrame0 => 112, LinkTrackKind.NodeFrame2 => 6, _ => 10 })..]);

    public byte ErrorFlags => bytes[14];

    public int BlockCount => bytes[FirstBlock - 1];

    private int StatedLength => BinaryPrimitives.ReadUInt16LittleEndian(bytes[2..]);

    private int FirstBlock => Kind == LinkTrackKind.NodeFrame2 ? 119 : 21;

    private int BlockLength => Kind == LinkTrackKind.NodeFrame2 ? 13 : 7;

    public static byte Sum(ReadOnlySpan<byte> covered)
    {
        var sum = 0;
        foreach (var value in covered)
        {
            sum += value;
        }

        return (byte)sum;
    }

    /// <summary>An 8-bit sum passes one damaged frame in 256, so the blocks must make sense too.</summary>
    public bool IsIntact() => Kind switch
    {
        LinkTrackKind.AnchorFrame0 => bytes[Length - 1] == 0xEE,
        _ when Sum(bytes[..(Length - 1)]) != bytes[Length - 1] => false,
        LinkTrackKind.NodeFrame2 or LinkTrackKind.NodeFrame3 => HasSoundBlocks(),
        _ => true,
    };

    /// <summary>TagFrame0's range to one of the anchors 0 to 7.</summary>
    public int SlotMillimetres(int anchor) => ReadInt24(bytes[(22 + 3 * anchor)..]);

    public (byte Role, Reading Reading) Block(int index)
    {
        var block = bytes[(FirstBlock + index * BlockLength)..];
        return (block[0], new Reading(block[1], ReadInt24(block[2..]) / 1000.0, Power(block[5]), Power(block[6])));
    }

    private static int ReadInt24(ReadOnlySpan<byte> field) => field[0] | (field[1] << 8) | ((sbyte)field[2] << 16);

    private static float? Power(byte halfDecibels) => halfDecibels == 0 ? null : halfDecibels / -2f;

    private bool HasSoundBlocks()
    {
        var sound = FirstBlock + BlockCount * BlockLength + 1 == Length;
        for (var i = 0; sound && i < BlockCount; i++)
        {
            sound = Block(i).Role <= LastRole;
        }

        return sound;
    }
}
