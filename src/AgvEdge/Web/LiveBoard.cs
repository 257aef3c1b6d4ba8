using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Mqtt;

namespace AgvEdge.Web;

/// <summary>Where the thread that makes the poses leaves them for viewers. It only copies, and takes no lock.</summary>
/// <param name="clock">Monotonic, in seconds.</param>
internal sealed class LiveBoard(EdgeConfiguration configuration, Func<double> clock) : IPoseSink
{
    private readonly TripleBuffer<LiveEpoch> epochs = new(() => new(configuration.MapId));
    private readonly Lock readers = new();

    public PoseHistory History { get; } = new();

    public EpochCounts Counts { get; } = new(configuration.Tags.Count, configuration.Anchors.Count);

    public void OnPose(in SolvedEpoch epoch)
    {
        var (copy, now) = (epochs.Back, clock());
        copy.Set(now, epoch);
        copy.History = History.Add(now, copy.Pose.Estimate);
        Counts.Add(epoch, copy.Pose.Estimate);
        epochs.Publish();
    }

    /// <param name="describe">Is given the newest epoch, which it must not keep, and the time.</param>
    public T Read<T>(Func<LiveEpoch, double, T> describe)
    {
        lock (readers)
        {
            epochs.Advance();
            return describe(epochs.Front, clock());
        }
    }
}
