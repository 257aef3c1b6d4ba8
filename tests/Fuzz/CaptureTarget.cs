using AgvEdge.Replaying;
using AgvEdge.Tests.Captures;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Fuzz;

/// <summary>
/// Replays the input as a capture. A fuzzer cannot guess checksums, so two of the targets put the input into a sound
/// block, to get at the code behind them.
/// </summary>
internal sealed class CaptureTarget(string name) : IFuzzTarget
{
    private const string Whole = "capture";
    private const string Header = "capture-header";
    private const string Events = "capture-events";

    private readonly SeedDrive drive = new(0.5, [.. Protocol.All.Select(protocol => protocol.Name)]);

    public static string[] Names => [Whole, Header, Events];

    public byte[] Seed => name switch
    {
        Header => drive.Header.ToBytes(),
        Events => drive.Blocks[0],
        _ => drive.Capture,
    };

    public void Run(byte[] input)
    {
        using var file = name switch
        {
            Whole => new MemoryStream(input),
            Header => Frame(input, drive.Blocks[0]),
            Events => Frame(drive.Header.ToBytes(), input),
            _ => throw new ArgumentException($"There is no target {name}."),
        };
        try
        {
            var poses = new PoseList();
            new Replay(null, poses, poses).Play(file, name);
        }
        catch (InputException) when (name != Events)
        {
            // Refusing a file with a message is a right answer.
        }
    }

    private static MemoryStream Frame(byte[] header, byte[] events)
    {
        var file = new MemoryStream();
        CaptureFormat.WritePreamble(file);
        CaptureFormat.WriteBlock(file, BlockKind.Header, header);
        CaptureFormat.WriteBlock(file, BlockKind.Events, events);
        file.Position = 0;
        return file;
    }
}
