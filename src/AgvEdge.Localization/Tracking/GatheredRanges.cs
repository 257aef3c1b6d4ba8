using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>The latest range of each pair as one epoch, for when no real epoch holds enough.</summary>
internal sealed class GatheredRanges<TSpace>(PairTable pairs, EpochRanges epoch)
    where TSpace : struct, ISpace
{
    private readonly RangeMeasurement[] ranges = new RangeMeasurement[2 * EpochRanges.Capacity];
    private int count;

    public EpochRanges Epoch => epoch;

    public ReadOnlySpan<RangeMeasurement> Ranges => ranges.AsSpan(0, count);

    public void Load(double time, double sigma)
    {
        var oldest = time - pairs.Round;
        count = 0;
        foreach (ref readonly var pair in pairs.All)
        {
            if (pair.Heard && pair.Latest.Time > oldest)
            {
                ranges[count++] = pair.Latest;
            }
        }

        epoch.Load(Ranges, sigma);
    }

    /// <summary>
    /// Changes each row of <see cref="Epoch"/> by as much as the track says that its distance has changed since.
    /// </summary>
    public void BringForward(Track<TSpace> track)
    {
        var motion = track.Motion;
        for (var row = 0; row < epoch.Count; row++)
        {
            var then = motion.After<TSpace>(Math.Min(ranges[epoch.Source[row]].Time - track.Time, 0), out _);
            var (tag, anchor) = (epoch.Tag(row), epoch.Origin + epoch.Anchor(row));
            var change = (motion.Placement.Place(tag) - anchor).Length - (then.Place(tag) - anchor).Length;
            epoch.Metres[row] = Math.Max(epoch.Metres[row] + change, 1e-3);
        }
    }
}
