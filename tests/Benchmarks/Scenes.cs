using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Tests.Localization;
using AgvEdge.Tests.Support;

namespace AgvEdge.Benchmarks;

/// <summary>The scenes that the solver is measured on. The simulated ones are seeded and temporary.</summary>
internal sealed class Scenes : IDisposable
{
    private const double BlockedShare = 0.1;

    private readonly TempFolder folder = new();
    private int written;

    public Scene WarehousePaper() => Shared("warehouse-paper") ?? Drive("warehouse-paper, simulated", Routes.Paper, 300, 0);

    public Scene WarehouseNlos() =>
        Shared("warehouse-nlos") ?? Drive("warehouse-nlos, simulated", Routes.Tour(0.3), 1000, BlockedShare);

    /// <summary>Ten seconds on a circle in a random hall, where every tag hears every anchor.</summary>
    public Scene Hall(PoseMode mode, int tags, int anchors, bool blocked)
    {
        const double Radius = 8;
        const double RadiansAnEpoch = 0.0125;
        var random = new Random(1);
        var hall = random.NextGeometry(mode, anchors: anchors, tags: tags);
        var ranges = Enumerable.Range(0, 100).SelectMany(epoch =>
        {
            var yaw = RadiansAnEpoch * epoch;
            var pose = new Pose(new(Radius * Math.Sin(yaw), -Radius * Math.Cos(yaw), hall.Truth.Position.Z), 0, 0, yaw);
            return (hall with { Truth = pose }).Measure(random, 0.1).Select(range => range with
            {
                Time = Scene.EpochSeconds * epoch,
                Metres = range.Metres + (blocked && random.NextDouble() < BlockedShare ? random.Between(0.5, 3) : 0),
            });
        });
        var kind = (mode == PoseMode.Planar ? "planar" : "spatial") + (blocked ? ", blocked" : "");
        return Write($"{tags} tags, {anchors} anchors, {kind}", hall, ranges);
    }

    /// <summary>The same ranges, on a site with nine more halls like it that are out of earshot.</summary>
    public Scene Tenfold(Scene scene)
    {
        var recording = Recording.Open(scene.Folder);
        var anchors = Enumerable.Range(0, 10)
            .SelectMany(hall => recording.Anchors.Select(anchor => anchor.Position + new Point3(100 * hall, 0, 0)));
        var site = recording with { Anchors = Named("A", anchors) };
        return Write($"{scene.Name}, {site.Anchors.Count} anchors", scene.Mode, scene.Height, site);
    }

    public Scene Write(string name, Geometry site, IEnumerable<RangeMeasurement> ranges) =>
        Write(name, site.Mode, site.Truth.Position.Z, new(Named("A", site.Anchors), Named("T", site.Tags), ranges, null));

    public void Dispose() => folder.Dispose();

    private static NamedPoint[] Named(string prefix, IEnumerable<Point3> points) =>
        [.. points.Select((point, index) => new NamedPoint($"{prefix}{index + 1}", point))];

    private static Scene Shared(string name) => Path.Combine("..", "shared", "scenes", name) is var path && Directory.Exists(path)
        ? new(name, path, PoseMode.Planar, Warehouse.Height)
        : null;

    private Scene Drive(string name, Route route, int seconds, double blockedShare)
    {
        var ranges = new RangeSimulator(seed: 1, blockedShare: blockedShare).Drive(route, seconds, period: 1)
            .SelectMany(epoch => epoch);
        var truth = Enumerable.Range(0, seconds).Select(time => new TimedPose(time, route.PoseAt(time)));
        return Write(name, PoseMode.Planar, Warehouse.Height, new(Warehouse.Anchors, Warehouse.Tags, ranges, truth));
    }

    private Scene Write(string name, PoseMode mode, double height, Recording recording)
    {
        var path = folder[$"{written++}"];
        RecordingWriter.Write(
            path, recording.Anchors, recording.Tags, recording.Ranges.ToList().ForEach, recording.Truth, powers: false);
        return new(name, path, mode, height);
    }
}
