using AgvEdge.Tests.Protocols;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Fuzz;

/// <summary>Takes the input for what a tag sends.</summary>
internal sealed class DecoderTarget(Protocol protocol) : IFuzzTarget
{
    private const int PieceLength = 16;
    private const double PieceSeconds = 0.007;

    private readonly TagSettings settings = new("tag", "port", protocol);

    public byte[] Seed { get; } = [.. new SeedDrive(0.5, protocol.Name).Received];

    public void Run(byte[] input)
    {
        Require(Decode(input).SequenceEqual(Decode([.. input.Chunk(1)])), "The ranges depend on how the bytes are split.");

        var last = RecordingHost.Decode(settings, Seed).Rounds[^1].Readings;
        Require(Decode(input, Seed).TakeLast(last.Length).SequenceEqual(last), "Good frames that follow are lost.");

        // A path's first run pays for its static fields.
        var pieces = input.Chunk(PieceLength).ToArray();
        Require(AllocatedLive(pieces) == 0 || AllocatedLive(pieces) == 0, "The driver allocates.");
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private IEnumerable<Reading> Decode(params byte[][] pieces) => RecordingHost.Decode(settings, pieces).Readings;

    private long AllocatedLive(byte[][] pieces)
    {
        var driver = new RecordingHost { OnlyCounts = true }.Drive(settings, [.. Enumerable.Range(1001, 17)]);
        var (before, now) = (GC.GetAllocatedBytesForCurrentThread(), 0.0);
        driver.Start(now);
        foreach (var piece in pieces)
        {
            now += PieceSeconds;
            driver.Receive(piece, now);
            if (driver.Deadline <= now)
            {
                driver.Tick(now);
                Require(driver.Deadline > now, "The driver stays due, and would spin the serial loop.");
            }
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
