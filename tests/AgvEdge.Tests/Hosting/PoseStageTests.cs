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
        var monitor = new RangeMonitor(configuration, 0, Logger.None);
        var stage = new PoseStage(configuration, new MqttPoseSink(publisher), monitor);
        var ranges = (
            from tag in configuration.Tags.Index()
            from anchor in configuration.Anchors.Index()
            let distance = (tag.Item.Position + new Point3(4, 5, 0) - anchor.Item.Position).Length
            select new RangeMeasurement(0, tag.Index, anchor.Index, distance)).ToArray();
        stage.OnEpoch(0, ranges);

        Assert.Equal(0, Allocations.During(() => stage.OnEpoch(0, ranges)));
        Assert.All(monitor.Report(0, default, []).Anchors, anchor => Assert.Equal(0, anchor.Residual.Value, 1e-6));
    }
}
