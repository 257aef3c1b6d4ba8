using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Web;

/// <summary>The answer of /metrics. Labels come from the configuration or a fixed list, so no device can add a series.</summary>
internal static class Metrics
{
    private const string Counter = "counter", Gauge = "gauge";

    public static Reply Of(EdgeConfiguration configuration, LiveBoard board, PosePublisher publisher)
    {
        var text = new PrometheusText();
        text.Begin("info", Gauge, "Names the vehicle and its map.")
            .Add(1, ("vehicle", configuration.VehicleId), ("map", configuration.MapId));
        WriteEpochs(text, board);
        WriteRanges(text, "tag", configuration.TagPoints.Zip(board.Counts.Tags));
        WriteRanges(text, "anchor", configuration.Anchors.Zip(board.Counts.Anchors).Where(anchor => anchor.Second.Ranges > 0));
        WriteTags(text, publisher.Status?.Tags ?? []);
        text.Begin("broker_connected", Gauge, "1 while connected to the MQTT broker.").Add(publisher.IsConnected ? 1 : 0);
        text.Begin("broker_reconnects_total", Counter, "Logins to the MQTT broker after the first.").Add(publisher.Reconnects);
        return text.ToReply();
    }

    private static void WriteEpochs(PrometheusText text, LiveBoard board)
    {
        var counts = board.Counts;
        var (age, estimate) = board.Read((epoch, now) => (now - epoch.SolvedAt, epoch.Pose.Estimate));
        PoseEstimate? found = estimate.State == PoseState.Lost ? null : estimate;
        text.Begin("epochs_total", Counter, "Epochs, by the state of their pose.")
            .AddEach(Enum.GetValues<PoseState>(), "state", PoseNames.Of, state => counts.States[(int)state]);
        text.Begin("epoch_reasons_total", Counter, "Epochs that were not ok, by reason.")
            .AddEach(
                Enum.GetValues<PoseReason>(), "reason", reason => PoseNames.Of(reason)!, reason => counts.Reasons[(int)reason]);
        text.Begin("epoch_age_seconds", Gauge, "Time since the last epoch.").Add(age);
        text.Begin("state", Gauge, "1 for the state of the last pose.")
            .AddEach(Enum.GetValues<PoseState>(), "state", PoseNames.Of, state => state == estimate.State ? 1 : 0);
        text.Begin("solve_seconds", "histogram", "Time that the localizer took for an epoch.")
            .AddHistogram(EpochCounts.SolveEdges, counts.Solves, counts.SolveSeconds);
        text.Begin("bound_meters", Gauge, "Bound on the last pose's horizontal error.").Add(found?.Bound);
        text.Begin("yaw_bound_radians", Gauge, "Bound on the last pose's heading error.").Add(found?.YawBound);
    }

    private static void WriteRanges(PrometheusText text, string kind, IEnumerable<(NamedPoint Point, RangeCount Count)> counted)
    {
        var rows = counted.ToArray();
        text.Begin($"{kind}_ranges_total", Counter, $"Ranges, used or not, by {kind}.")
            .AddEach(rows, kind, row => row.Point.Id, row => row.Count.Ranges);
        text.Begin($"{kind}_rejected_ranges_total", Counter, $"Ranges that were left out, by {kind}.")
            .AddEach(rows, kind, row => row.Point.Id, row => row.Count.Rejected);
    }

    private static void WriteTags(PrometheusText text, IReadOnlyList<TagStatus> tags)
    {
        text.Begin("tag_connected", Gauge, "1 while the tag's port is open.")
            .AddEach(tags, "tag", tag => tag.Id, tag => tag.Connected ? 1 : 0);
        text.Begin("tag_silent", Gauge, "1 while the tag's ranges are overdue.")
            .AddEach(tags, "tag", tag => tag.Id, tag => tag.Silent ? 1 : 0);
        text.Begin("tag_events_total", Counter, "The counters of the status message, such as damaged frames.");
        foreach (var tag in tags)
        {
            foreach (var (name, count) in tag.Counters)
            {
                text.Add(count, ("tag", tag.Id), ("event", JsonNamingPolicy.CamelCase.ConvertName(name)));
            }
        }
    }
}
