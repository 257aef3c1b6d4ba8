using AgvEdge.Localization;

namespace AgvEdge.Uwb.Epochs;

/// <summary>
/// Gathers ranges into epochs. One opens with its first range, and closes when it has lasted its time or just before a
/// pair of a tag and an anchor repeats.
/// </summary>
internal sealed class EpochAssembler(int tagCount, double epochSeconds, IEpochSink sink)
{
    // In binary 0.3 - 0.2 is less than 0.1, and a Unix time is only good to a quarter of a microsecond.
    private const double Rounding = 1e-6;

    private readonly RangeMeasurement[] ranges = new RangeMeasurement[Math.Min(Localizer.MaxRanges, tagCount * 512)];

    // One bit for each tag that has a range to the anchor in the open epoch.
    private readonly byte[] tagsByAnchor = new byte[Localizer.MaxAnchors];
    private int count;
    private double newest = double.NegativeInfinity;

    public bool IsOpen => count > 0;

    /// <summary>When the open epoch has lasted its time; infinity if none is open.</summary>
    public double Expiry { get; private set; } = double.PositiveInfinity;

    public void Add(in RangeMeasurement range) => Add(range, range.Time);

    /// <summary>Adds a range that reached the host some time after it was measured.</summary>
    public void Add(in RangeMeasurement range, double arrival)
    {
        if (arrival >= Expiry - Rounding || Holds(range.Tag, range.Anchor) || count == ranges.Length)
        {
            Flush();
        }

        if (count == 0)
        {
            Expiry = arrival + epochSeconds;
        }

        ranges[count++] = range;
        tagsByAnchor[range.Anchor] |= (byte)(1 << range.Tag);
        newest = Math.Max(newest, range.Time);
    }

    public bool Holds(int tag, int anchor) => (tagsByAnchor[anchor] & (1 << tag)) != 0;

    /// <summary>Closes the open epoch, if there is one.</summary>
    public void Flush()
    {
        var epoch = ranges.AsSpan(0, count);
        foreach (ref readonly var range in epoch)
        {
            tagsByAnchor[range.Anchor] = 0;
        }

        (count, Expiry) = (0, double.PositiveInfinity);
        if (!epoch.IsEmpty)
        {
            sink.OnEpoch(newest, epoch);
        }
    }

    /// <summary>Passes on an epoch with no range. Like every epoch, it is never older than the one before.</summary>
    public void AddEmpty(double time)
    {
        Flush();
        newest = Math.Max(newest, time);
        sink.OnEpoch(newest, []);
    }
}
