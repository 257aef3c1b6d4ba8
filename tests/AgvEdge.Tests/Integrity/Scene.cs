using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Integrity;

/// <summary>
/// A vehicle that moves as told, by default in the open hall with the warehouse's three tags, all ranging at once.
/// </summary>
internal sealed record Scene(Func<double, Pose> Truth)
{
    public static LocalizerOptions Omni { get; } = new() { Height = Warehouse.Height };

    public static LocalizerOptions Wheeled { get; } = Omni with { Drive = Drive.Wheeled };

    public static LocalizerOptions Snapshot { get; } = Omni with { Processing = Processing.Snapshot };

    public static Scene Parked { get; } = new(_ => At(14, 11, 0.7));

    public static Scene Touring { get; } = new(Routes.Tour().PoseAt);

    public Point3[] Anchors { get; init; } = OpenHall.Anchors.Positions();

    public Point3[] Tags { get; init; } = Warehouse.Tags.Positions();

    public double Rate { get; init; } = 10;

    public double Sigma { get; init; } = 0.1;

    public int Seed { get; init; } = 1;

    /// <summary>Changes a range, or drops it by returning null.</summary>
    public Func<RangeMeasurement, RangeMeasurement?> Fault { get; init; } = range => range;

    public static Pose At(double x, double y, double yaw) =>
        new(new(x, y, Warehouse.Height), 0, 0, Math.IEEERemainder(yaw, Math.Tau));

    public Scene Hearing(Func<RangeMeasurement, bool> heard) => this with { Fault = range => heard(range) ? Fault(range) : null };

    public IEnumerable<(double Time, RangeMeasurement[] Ranges)> Epochs(double seconds)
    {
        var random = new Random(Seed);
        for (var epoch = 0; epoch < seconds * Rate; epoch++)
        {
            var (time, pose) = (epoch / Rate, Truth(epoch / Rate));
            var ranges =
                from tag in Tags.Index()
                let onSite = pose.ToSite(tag.Item)
                from anchor in Anchors.Index()
                select Fault(new(time, tag.Index, anchor.Index, Normal.Sample(random, (onSite - anchor.Item).Length, Sigma)));
            yield return (time, [.. ranges.OfType<RangeMeasurement>()]);
        }
    }

    public List<Step> Run(LocalizerOptions options, double seconds)
    {
        var localizer = new Localizer(Anchors, Tags, options);
        return [.. Epochs(seconds).Select(epoch => Step.Take(localizer, epoch.Time, epoch.Ranges, Truth))];
    }
}
