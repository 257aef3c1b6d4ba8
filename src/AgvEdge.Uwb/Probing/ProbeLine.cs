using AgvEdge.Uwb.Links;

namespace AgvEdge.Uwb.Probing;

/// <summary>An open port, for a thread that has nothing else to do.</summary>
internal sealed class ProbeLine(ITagPort port) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);

    // A shell drops characters that come faster.
    private static readonly TimeSpan KeystrokeGap = TimeSpan.FromMilliseconds(20);

    private readonly byte[] buffer = new byte[1 << 14];
    private readonly double opened = MonotonicClock.Now;

    /// <summary>The seconds since it was opened.</summary>
    public double Elapsed => MonotonicClock.Now - opened;

    /// <summary>The number of bytes so far.</summary>
    public long Received { get; private set; }

    /// <summary>What has come after a short pause, perhaps nothing. Valid until the next call.</summary>
    public ReadOnlySpan<byte> Read()
    {
        Thread.Sleep(Pause);
        var count = port.Read(buffer);
        if (count < 0)
        {
            throw new IOException("the port went away: check the cable, and probe again");
        }

        Received += count;
        return buffer.AsSpan(0, count);
    }

    public void Write(ReadOnlySpan<byte> bytes) => port.Write(bytes);

    public void Type(string text)
    {
        foreach (var character in text)
        {
            port.Write([(byte)character]);
            Thread.Sleep(KeystrokeGap);
        }
    }

    /// <summary>Gives a short write the time to leave, as closing drops what is unsent.</summary>
    public void Drain()
    {
        Thread.Sleep(5 * KeystrokeGap);
        Read();
    }

    public void Dispose() => port.Dispose();
}
