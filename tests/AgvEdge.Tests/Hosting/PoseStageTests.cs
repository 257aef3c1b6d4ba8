using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Tests.Configuration;
using Serilog.Core;

namespace AgvEdge.Tests.Hosting;

public sealed class PoseStageTests
{
    [Fact]
    public void NothingAllocatesFromAnEpochToThePublisher()
    {
        using var folder = new ConfigurationFolder();
        var configuration = folder.Load(ConfigurationFolder.Minimal);
        using var publisher = new PosePublisher(new(), "v", "m", Logger.None);
        var monitor = new AnchorMonitor(["1", "2", "3", "4"], 0);
        var stage = new PoseStage(configuration, new MqttPoseSink(publisher), monitor);
        var ranges = (
            from tag in configuration.Tags.Index()
            from anchor in configuration.Anchors.Index()
            let distance = (tag.Item.Position + new Point3(4, 5, 0) - anchor.Item.Position).Length
            select new RangeMeasurement(0, tag.Index, anchor.Index, distance)).ToArray();
        stage.OnEpoch(0, ranges);

        Assert.Equal(0, Allocations.During(() => stage.OnEpoch(0, ranges)));
        Assert.All(monitor.Snapshot(0), anchor => Assert.Equal(0, anchor.Residual.Value, 1e-6));
    }

    [Fact]
    public void AnAnchorsHealthFollowsItsRanges()
    {
        var monitor = new AnchorMonitor(["heard", "never"], 0);
        for (var i = 1; i <= 200; i++)
        {
            monitor.OnPose(new() { Ranges = [new() { Time = i / 10.0 }], Outcomes = [new(Used: i % 4 != 0, Residual: 0.2)] });
        }

        var (now, later) = (monitor.Snapshot(20), monitor.Snapshot(80));

        Assert.Equal(10, now[0].Rate, 0.2);
        Assert.Equal(0.25, now[0].RejectedShare.Value, 0.02);
        Assert.Equal(0.2, now[0].Residual.Value, 1e-9);
        Assert.Equal(new("never"), now[1]);
        Assert.Equal((0, 60), (Math.Round(later[0].Rate, 2), later[0].Age.Value));
    }
}
