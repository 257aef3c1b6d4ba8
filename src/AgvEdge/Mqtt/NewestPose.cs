using System.Diagnostics;
using AgvEdge.Localization;

namespace AgvEdge.Mqtt;

/// <summary>
/// Hands the newest pose from one writing thread to one reading thread. A triple buffer: each side owns a slot and
/// swaps it for the spare one, so neither ever waits for the other.
/// </summary>
internal sealed class NewestPose(string mapId)
{
    private const int Unread = 4;

    private readonly PoseMessage[] slots = [new(mapId), new(mapId), new(mapId)];
    private readonly long[] putAt = new long[3];
    private int writing;
    private int reading = 1;
    private int spare = 2;

    public void Put(long seq, DateTimeOffset timestamp, in PoseEstimate estimate, ReadOnlySpan<double> covariance)
    {
        slots[writing].Set(seq, timestamp, estimate, covariance);
        putAt[writing] = Stopwatch.GetTimestamp();
        writing = Interlocked.Exchange(ref spare, writing | Unread) & ~Unread;
    }

    /// <summary>The pose not yet taken, unless it has waited too long. Valid until the next call.</summary>
    public PoseMessage? Take(TimeSpan longestWait)
    {
        if ((Volatile.Read(ref spare) & Unread) == 0)
        {
            return null;
        }

        reading = Interlocked.Exchange(ref spare, reading) & ~Unread;
        return Stopwatch.GetElapsedTime(putAt[reading]) <= longestWait ? slots[reading] : null;
    }
}
