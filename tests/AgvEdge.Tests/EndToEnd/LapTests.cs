using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Uwb.Links;
using Xunit.Abstractions;

namespace AgvEdge.Tests.EndToEnd;

/// <summary>
/// From the stand-ins' bytes to poses for a whole lap, in simulated time, which no load on the machine disturbs.
/// </summary>
public class LapTests(ITestOutputHelper output)
{
    private const double Step = 0.001;

    [Theory]
    [InlineData("dwm1001", 0, 0)]
    [InlineData("dwm1001", 0.05, 0.05)]
    [InlineData("dw1000-twr", 0, 0)]
    public void NearlyEveryPoseIsOkAndRight(string protocol, double lostShare, double blockedShare)
    {
        var rig = LiveVehicle.Driving(protocol, protocol, protocol) with
        {
            Ranges = new(seed: 1, lostShare: lostShare, blockedShare: blockedShare),
        };

        var poses = Lap(rig);

        var errors = (
            from pose in poses
            where pose.State == PoseState.Ok
            let truth = rig.Route.PoseAt(pose.Time)
            select (
                Metres: (pose.Pose.Position - truth.Position).HorizontalLength,
                Degrees: double.RadiansToDegrees(Math.Abs(Angle.Wrap(pose.Pose.Yaw - truth.Yaw))))).ToList();
        var right = errors.Count(error => error.Metres < DaemonTests.RightMetres && error.Degrees < DaemonTests.RightDegrees);
        output.WriteLine(
            $"{poses.Count} poses in {rig.Route.Duration:F1} s, {errors.Count} ok, {right} right; "
            + $"mean {errors.Average(error => error.Metres):F3} m, {errors.Average(error => error.Degrees):F2} deg; "
            + $"worst {errors.Max(error => error.Metres):F2} m, {errors.Max(error => error.Degrees):F1} deg");
        Assert.InRange(poses.Count / rig.Route.Duration, 9.8, 10.2);
        Assert.InRange(right, 0.95 * poses.Count, poses.Count);
    }

    private static List<PoseEstimate> Lap(RigSettings rig)
    {
        MemoryLine[] lines = [.. rig.Protocols.Select((_, index) => new MemoryLine($"memory:{index}"))];
        RigTag[] tags = [.. lines.Select((line, index) => new RigTag(rig, index, line))];
        ITagPort[] ports = [.. lines.Select(line => line.Link.Open())];
        var configuration = new EdgeConfiguration
        {
            Anchors = Warehouse.Anchors,
            Tags = [.. tags.Select(tag => new MountedTag(tag.Settings, tag.Position))],
            Localizer = new() { Height = Warehouse.Height, Drive = Drive.Wheeled },
        };
        var watcher = new Watcher();
        var pipeline = new RangePipeline(
            [.. tags.Select(tag => tag.Settings)], rig.AnchorIds, rig.Period, new PoseStage(configuration, watcher), watcher)
        {
            Writer = (tag, bytes) => ports[tag].Write(bytes),
        };

        pipeline.Start(0);
        for (var tag = 0; tag < tags.Length; tag++)
        {
            pipeline.Opened(tag, 0);
        }

        var buffer = new byte[4096];
        for (var now = 0.0; now < rig.Route.Duration; now += Step)
        {
            for (var tag = 0; tag < tags.Length; tag++)
            {
                tags[tag].Serve(now);
                if (ports[tag].Read(buffer) is > 0 and var count)
                {
                    pipeline.Receive(tag, buffer.AsSpan(0, count), now);
                }
            }

            pipeline.Tick(now);
        }

        return watcher.Poses;
    }

    private sealed class Watcher : IPoseSink, ILinkLog
    {
        public List<PoseEstimate> Poses { get; } = [];

        public void OnPose(in SolvedEpoch epoch) => Poses.Add(epoch.Estimate);

        public void Inform(string message)
        {
        }

        public void Warn(string message) => Assert.Fail(message);
    }
}
