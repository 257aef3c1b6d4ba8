using AgvEdge.Localization;

namespace AgvEdge.Uwb.Captures;

/// <summary>All that it takes, besides the events, to replay a file.</summary>
/// <param name="Run">The same in all the files of one start of the daemon.</param>
/// <param name="Part">Counts those files from 0.</param>
/// <param name="Configuration">As JSON, with no secrets.</param>
/// <param name="Calibration">The text of the calibration file; empty if there was none.</param>
internal sealed record CaptureHeader(
    Guid Run, int Part, string Configuration, IReadOnlyList<(string Id, Point3 Position)> Anchors, string Calibration)
{
    /// <returns>Null if the bytes are no header.</returns>
    public static CaptureHeader? Read(ReadOnlySpan<byte> payload)
    {
        using var reader = new BinaryReader(new MemoryStream(payload.ToArray()));
        try
        {
            var (run, part, configuration) = (new Guid(reader.ReadBytes(16)), reader.ReadInt32(), reader.ReadString());
            var anchors = new (string Id, Point3 Position)[reader.ReadUInt16()];
            for (var i = 0; i < anchors.Length; i++)
            {
                anchors[i] = (reader.ReadString(), new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()));
            }

            return anchors.All(anchor => double.IsFinite(anchor.Position.Length))
                ? new(run, part, configuration, anchors, reader.ReadString())
                : null;
        }
        catch (Exception failure) when (failure is IOException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Run.ToByteArray());
        writer.Write(Part);
        writer.Write(Configuration);
        writer.Write((ushort)Anchors.Count);
        foreach (var (id, position) in Anchors)
        {
            writer.Write(id);
            writer.Write(position.X);
            writer.Write(position.Y);
            writer.Write(position.Z);
        }

        writer.Write(Calibration);
        return bytes.ToArray();
    }
}
