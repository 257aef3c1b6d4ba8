using AgvEdge.Mqtt;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Hosting;

/// <summary>
/// Hands poses to the publisher. Only here does a pose's monotonic time become UTC, and afresh each time, so a step of the
/// wall clock changes nothing but the timestamps.
/// </summary>
internal sealed class MqttPoseSink(PosePublisher publisher) : IPoseSink
{
    public void OnPose(in SolvedEpoch epoch)
    {
        var timestamp = DateTimeOffset.UtcNow.AddSeconds(epoch.Estimate.Time - MonotonicClock.Now);
        publisher.Offer(epoch.Seq, timestamp, epoch.Estimate, epoch.Covariance);
    }
}
