using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>The ranges of a level vehicle whose poses are unknown.</summary>
internal sealed class SurveyDrive : IMeasurements
{
    // Lasting bias outweighs the noise long before this many.
    private const int MaxEpochs = 3000;

    // A long drive is thinned in runs of consecutive epochs, which still show the velocity.
    private const int Run = 8;
    private const int Neighbours = 2;

    private readonly DriveEpoch[] epochs;
    private readonly ILookup<int, (DriveEpoch Epoch, RangeMeasurement Range)> byAnchor;
    private readonly int tagCount;
    private readonly double epochSeconds;

    public SurveyDrive(Recording recording, SurveyOptions options)
    {
        var mounts = recording.Tags.Positions();
        var origin = new Point3(mounts.Average(tag => tag.X), mounts.Average(tag => tag.Y), -options.Height);
        var tags = Array.ConvertAll(mounts, tag => tag - origin);
        List<(long Run, DriveEpoch Epoch)> kept = [];
        var (count, stride) = (0L, 1L);
        recording.Play(options.EpochSeconds, (_, ranges) =>
        {
            var run = count++ / Run;
            if (run % stride == 0 && Array.FindAll(ranges.ToArray(), range => range.Metres > 0) is [_, ..] possible)
            {
                kept.Add((run, new(possible, tags)));
            }

            if (kept.Count > MaxEpochs)
            {
                stride *= 2;
                kept.RemoveAll(entry => entry.Run % stride != 0);
            }
        });
        epochs = [.. kept.Select(entry => entry.Epoch)];
        byAnchor =
            epochs.SelectMany(epoch => epoch.Ranges, (epoch, range) => (epoch, range)).ToLookup(entry => entry.range.Anchor);
        (tagCount, epochSeconds) = (tags.Length, options.EpochSeconds);
    }

    public bool Reaches(int anchor) => byAnchor.Contains(anchor);

    public string Cure(string anchorName) => $"Drive past {anchorName} on two sides, in sight of it and three other anchors";

    public void Relocate(Site site, Loss loss)
    {
        foreach (var epoch in epochs)
        {
            epoch.Relocate(site, loss);
        }

        for (var index = 0; index < epochs.Length; index++)
        {
            epochs[index].Rate = RateAt(index);
        }
    }

    public SiteNormals Linearise(Site site, Loss loss)
    {
        var normals = new SiteNormals(site, tagCount);
        foreach (var epoch in epochs)
        {
            epoch.AddTo(normals, site, loss);
        }

        return normals;
    }

    public Circle[] Circles(Site site, int anchor) =>
    [
        .. byAnchor[anchor]
            .Where(entry => entry.Epoch.Pose is not null)
            .Select(entry => entry.Epoch.CircleOf(site, entry.Epoch.Pose!.Value, entry.Range, out _)),
    ];

    /// <summary>The median slope between the poses nearby (Theil and Sen), which one wrong pose does not move.</summary>
    private Point3 RateAt(int index)
    {
        var near = Array.FindAll(
            epochs[Math.Max(0, index - Neighbours)..Math.Min(epochs.Length, index + Neighbours + 1)],
            epoch => epoch.Pose is not null && Math.Abs(epoch.Time - epochs[index].Time) < (Neighbours + 1) * epochSeconds);
        var slopes = (
            from earlier in near
            from later in near
            where later.Time - earlier.Time > epochSeconds / 2
            let change = later.Pose!.Value - earlier.Pose!.Value
            select 1 / (later.Time - earlier.Time) * (change with { Z = Angle.Wrap(change.Z) })).ToList();
        return slopes.Count == 0 ? default : new(Median(rate => rate.X), Median(rate => rate.Y), Median(rate => rate.Z));

        double Median(Func<Point3, double> part) => slopes.Select(part).Median();
    }
}
