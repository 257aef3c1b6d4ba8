using System.Diagnostics;
using AgvEdge.Localization;

namespace AgvEdge.Mqtt;

/// <summary>Hands the newest pose from one writing thread to one reading thread; neither ever waits for the other.</summary>
internal sealed class NewestPose(string mapId)
{
    private readonly TripleBuffer<Slot> slots = new(() => new(new(mapId)));

    public void Put(long seq, DateTimeOffset timestamp, in PoseEstimate estimate, ReadOnlySpan<double> covariance)
    {
        slots.Back.Message.Set(seq, timestamp, estimate, covariance);
        slots.Back.PutAt = Stopwatch.GetTimestamp();
        slots.Publish();
    }

    /// <summary>The pose not yet taken, unless it has waited too long. Valid until the next call.</summary>
    public PoseMessage? Take(TimeSpan longestWait) =>
        slots.Advance() && Stopwatch.GetElapsedTime(slots.Front.PutAt) <= longestWait ? slots.Front.Message : null;

    private sealed record Slot(PoseMessage Message)
    {
        public long PutAt { get; set; }
    }
}
