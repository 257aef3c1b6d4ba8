using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Uwb.Protocols;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace AgvEdge.Tests.Hosting;

/// <summary>Two laps of the warehouse in simulated time, with the status taken every second.</summary>
public sealed class RangeMonitorTests : ILogEventSink
{
    private static readonly EdgeConfiguration Sound = new()
    {
        Anchors = Warehouse.Anchors,
        Tags = [.. Warehouse.Tags.Select(tag => new MountedTag(new(tag.Id, tag.Id, Protocol.Find("dwm1001")), tag.Position))],
        Localizer = new() { Height = Warehouse.Height, Drive = Drive.Wheeled },
    };

    private readonly List<string> log = [];

    public static TheoryData<int, double> Moves => new()
    {
        { 12, 0.5 }, { 12, 1 }, { 12, 10 }, { 4, 0.5 }, { 4, 1 }, { 4, 10 },
        { 11, 0.5 }, { 11, 1 }, { 11, 10 }, { 15, 0.5 }, { 15, 1 }, { 15, 10 },
    };

    [Theory]
    [MemberData(nameof(Moves))]
    public void AMovedAnchorAloneIsNamedAndLoggedOnce(int moved, double metres)
    {
        var anchors = Warehouse.Anchors.ToArray();
        anchors[moved] = anchors[moved] with { Position = anchors[moved].Position + new Point3(0.8 * metres, 0.6 * metres, 0) };

        var statuses = Run(Sound with { Anchors = anchors }, new(seed: moved, blockedShare: 0.05));

        Assert.Equal([anchors[moved].Id], Named(statuses));
        Assert.Contains("correct the anchor list", statuses[^1].Anchors[moved].Problem);
        Assert.Single(log, line => line.Contains($"Anchor {anchors[moved].Id}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0, 0.3)]
    [InlineData(0.1, -0.3)]
    [InlineData(0, 0.6)]
    public void NoneIsBlamedForBlockedPathsOrACommonOffset(double blockedShare, double offset) =>
        Assert.Empty(Named(Run(Sound, new(seed: 2, blockedShare: blockedShare), _ => offset)));

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(5)]
    public void ATagWhoseRangesAreTooLongAloneIsNamed(double metres)
    {
        var statuses = Run(Sound, new(seed: 3), tag => tag == 1 ? metres : 0);

        Assert.Equal(["T2"], Named(statuses));
        Assert.Equal("T2", statuses[^1].Tags.MaxBy(tag => tag.Residual).Id);
        Assert.Equal("T2", statuses[^1].Tags.MaxBy(tag => tag.RejectedShare).Id);
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(0.25, true)]
    public void RangesNoisierThanConfiguredAreSaidToBe(double noise, bool said)
    {
        var statuses = Run(Sound, new(seed: 4, noise));

        Assert.Equal(noise, statuses[^1].Sigma.Value, 0.25 * noise);
        Assert.Equal(said, statuses[^1].Problem is not null);
        Assert.Equal(said ? 1 : 0, log.Count);
        Assert.Empty(Named(statuses));
    }

    [Fact]
    public void AnAnchorsHealthFollowsItsRanges()
    {
        var monitor = new RangeMonitor(Sound, 0, Logger.None);
        for (var i = 1; i <= 200; i++)
        {
            monitor.OnPose(new() { Ranges = [new() { Time = i / 10.0 }], Outcomes = [new(Used: i % 4 != 0, Residual: 0.2)] });
        }

        var (now, later) = (monitor.Report(20, default, []).Anchors, monitor.Report(80, default, []).Anchors);

        Assert.Equal(10, now[0].Rate, 0.2);
        Assert.Equal(0.25, now[0].RejectedShare.Value, 0.02);
        Assert.Equal(0.2, now[0].Residual.Value, 1e-9);
        Assert.Equal(new("A2"), now[1]);
        Assert.Equal((0, 60), (Math.Round(later[0].Rate, 2), later[0].Age.Value));
    }

    void ILogEventSink.Emit(LogEvent logEvent) => log.Add(string.Join(' ', logEvent.Properties.Values));

    /// <summary>Every anchor and tag that had a problem at any time.</summary>
    private static string[] Named(List<VehicleStatus> statuses) =>
    [
        .. statuses.SelectMany(status => status.Anchors)
            .Where(anchor => anchor.Problem is not null)
            .Select(anchor => anchor.Id)
            .Distinct(),
        .. statuses.SelectMany(status => status.Tags).Where(tag => tag.Problem is not null).Select(tag => tag.Id).Distinct(),
    ];

    private List<VehicleStatus> Run(EdgeConfiguration configuration, RangeSimulator ranges, Func<int, double> offsetOfTag = null)
    {
        using var logger = new LoggerConfiguration().WriteTo.Sink(this).CreateLogger();
        var monitor = new RangeMonitor(configuration, 0, logger);
        var stage = new PoseStage(configuration, monitor);
        List<VehicleStatus> statuses = [];
        foreach (var (index, epoch) in ranges.Drive(Routes.Loop(), 1460, inTurn: true).Index())
        {
            var time = epoch.Length > 0 ? epoch[^1].Time : index / 10.0;
            stage.OnEpoch(
                time, [.. epoch.Select(range => range with { Metres = range.Metres + (offsetOfTag?.Invoke(range.Tag) ?? 0) })]);
            if (index % 10 == 0)
            {
                statuses.Add(monitor.Report(index / 10.0, default, Warehouse.Tags.Select(tag => new TagStatus(tag.Id, "", ""))));
            }
        }

        return statuses;
    }
}
