using AgvEdge.Localization;
using AgvEdge.Tests.Captures;
using AgvEdge.Tests.Support;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Fuzz;

/// <summary>The capture of a short drive on stand-ins, whole and in its parts.</summary>
internal sealed class SeedDrive
{
    public SeedDrive(double seconds, params string[] protocols)
    {
        using var folder = new TempFolder();
        new VirtualDrive(protocols).Run(seconds, folder.Path, maxBytes: 100_000_000);
        Capture = File.ReadAllBytes(CaptureFolder.FilesIn(folder.Path).Single());
        var reader = new CaptureReader(new MemoryStream(Capture), "seed");
        Header = reader.Header;
        while (reader.MoveNext())
        {
            Blocks.Add(reader.Events.ToArray());
            for (var events = new EventReader(Blocks[^1], new TagState[Localizer.MaxTags]); events.MoveNext();)
            {
                Received.AddRange(events.Kind == LinkEvent.Received ? events.Bytes : []);
            }
        }
    }

    public byte[] Capture { get; }

    public CaptureHeader Header { get; }

    public List<byte[]> Blocks { get; } = [];

    public List<byte> Received { get; } = [];
}
