using AgvEdge.Mqtt;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Hosting;

/// <summary>
/// Hands poses to the publisher. Only here does a pose's monotonic time become UTC, and afresh each time, so a step of the
/// wall clock changes nothing but the timestamps.
/// </summary>
internal sealed class MqttPoseSink(PosePublisher publisher) : IPoseSink
{
    public static DateTimeOffset ToUtc(double time) => DateTimeOffset.UtcNow.AddSeconds(time - MonotonicClock.Now);

    public void OnPose(in SolvedEpoch epoch) =>
        publisher.Offer(epoch.Seq, ToUtc(epoch.Estimate.Time), epoch.Estimate, epoch.Covariance);
}
