using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Web;

/// <summary>A copy of an epoch, filled in place.</summary>
internal sealed class LiveEpoch(string mapId)
{
    /// <summary>More lines than a map can show.</summary>
    public const int MaxRanges = 512;

    private readonly RangeMeasurement[] ranges = new RangeMeasurement[MaxRanges];
    private readonly RangeOutcome[] outcomes = new RangeOutcome[MaxRanges];
    private int count;

    /// <summary>On the monotonic clock; null until it has been set.</summary>
    public double? SolvedAt { get; private set; }

    public PoseMessage Pose { get; } = new(mapId);

    public ReadOnlySpan<RangeMeasurement> Ranges => ranges.AsSpan(0, count);

    public ReadOnlySpan<RangeOutcome> Outcomes => outcomes.AsSpan(0, count);

    /// <summary>The history as it stood after this epoch.</summary>
    public HistoryMark History { get; set; }

    public void Set(double now, in SolvedEpoch epoch)
    {
        SolvedAt = now;
        Pose.Set(epoch.Seq, MqttPoseSink.ToUtc(epoch.Estimate.Time), epoch.Estimate, epoch.Covariance);
        count = Math.Min(epoch.Ranges.Length, MaxRanges);
        epoch.Ranges[..count].CopyTo(ranges);
        epoch.Outcomes[..count].CopyTo(outcomes);
    }
}
