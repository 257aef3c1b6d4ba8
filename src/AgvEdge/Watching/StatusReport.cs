using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Logging;
using AgvEdge.Mqtt;

namespace AgvEdge.Watching;

/// <summary>Puts a <see cref="VehiclePicture"/> into words and tables for a terminal, or into JSON for a script.</summary>
internal sealed class StatusReport(VehiclePicture picture, string vehicleId, string broker)
{
    /// <summary>An anchor not heard for this many seconds is out of reach, and only counted.</summary>
    private const double InReach = 10;

    private string Verdict => picture switch
    {
        { Fault: { } fault } => $"The MQTT broker at {broker} cannot be asked: {fault.Cause}; {fault.Cure}.",
        { State: { } state } => $"{state.ToUpperInvariant()}{Explain(picture.Pose.Text("reason"))}",
        { Connection: "offline" } => "The daemon has been stopped. Start it: systemctl start agv-edge",
        { Connection: "broken" } => "The daemon has crashed or lost the broker. See why: journalctl -u agv-edge",
        { Connection: "online" } => "The daemon is online, but no pose came. See why: journalctl -u agv-edge",
        _ => $"The broker at {broker} has nothing of this vehicle. Start the daemon, and check that this user may subscribe.",
    };

    /// <summary>Every line is escaped: ids and problems are other people's text.</summary>
    public IEnumerable<string> Lines() => Compose().Select(PlainText.Escape);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("vehicleId", vehicleId);
        json.WriteBoolean("healthy", picture.IsHealthy);
        json.WriteString("summary", Verdict);
        foreach (var (name, message) in new[] { ("pose", picture.Pose), ("status", picture.Status) })
        {
            json.WritePropertyName(name);
            json.WriteRawValue(message?.GetRawText() ?? "null");
        }

        json.WriteEndObject();
    }

    private static string Explain(string? reason) =>
        Enum.GetValues<PoseReason>()
            .Where(known => PoseNames.Of(known) == reason)
            .Select(ReasonAdvice.Of)
            .FirstOrDefault() is { } advice
            ? $" ({reason}). {advice.Meaning} {advice.Cure}"
            : reason is null ? "" : $" ({reason})";

    private static string Show(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    private static string[] Row(JsonElement? item, params string[] more) =>
    [
        item.Text("id") ?? "?",
        Show(item.Number("rate"), "0.0"),
        Show(item.Number("age"), "0.0"),
        Show(item.Number("residual"), "+0.00;-0.00;0.00"),
        Show(item.Number("rejectedShare"), "0%"),
        .. more,
    ];

    private static IEnumerable<string> Table(string kind, string[] moreTitles, IEnumerable<string[]> body)
    {
        string[][] rows = [[kind, "rate/s", "age s", "residual m", "rejected", .. moreTitles], .. body];
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        string Pad(string cell, int column) =>
            column == 0 || column == widths.Length - 1 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()).Prepend("");
    }

    private List<string> Compose()
    {
        var (pose, status) = (picture.Pose, picture.Status);
        List<string> lines = [$"{vehicleId}: {Verdict}"];
        if (pose.Number("x") is not null)
        {
            lines.Add(
                $"x {Show(pose.Number("x"), "0.00")} m, y {Show(pose.Number("y"), "0.00")} m, yaw {Show(pose.Number("yaw"), "0.000")} rad; "
                + $"within {Show(pose.Number("bound"), "0.00")} m and {Show(pose.Number("yawBound"), "0.00")} rad; "
                + $"{Show(pose.Number("ranges"), "0")} ranges used, {Show(pose.Number("rejected"), "0")} rejected");
        }

        if (picture.Connection != "online")
        {
            return lines;
        }

        lines.AddRange(status.Text("problem") is { } problem ? [problem] : []);
        lines.AddRange(Table("tag", ["damaged", "problem"], status.Items("tags").Select(tag => Row(
            tag,
            Show(tag.Field("counters").Number("damagedFrame"), "0"),
            tag.Text("problem") ?? (tag.IsTrue("silent") ? "silent" : "")))));

        var anchors =
            status.Items("anchors").ToLookup(anchor => anchor.Number("age") < InReach || anchor.Text("problem") is not null);
        lines.AddRange(Table("anchor", ["problem"], anchors[true].Select(anchor => Row(anchor, anchor.Text("problem") ?? ""))));
        lines.AddRange(anchors[false].Count() is > 0 and var unheard ? [$"{unheard} other anchors are not heard here."] : []);
        return lines;
    }
}
