using System.Buffers;
using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Web;

/// <summary>
/// The JSON that the page polls. Of the configuration it gives only what is named here, so no secret is served.
/// </summary>
internal sealed class PageData(EdgeConfiguration configuration, LiveBoard board, PosePublisher publisher, Backdrop? backdrop)
{
    private readonly string run = Guid.NewGuid().ToString("N");
    private Reply? site;

    public Reply Site() => site ??= Json(json =>
    {
        json.WriteString("vehicleId", configuration.VehicleId);
        json.WriteString("mapId", configuration.MapId);
        json.WriteFixed("epoch", configuration.EpochSeconds);
        json.WriteFixed("alertLimit", configuration.Localizer.AlertLimit);
        json.WriteFixed("yawAlertLimit", configuration.Localizer.YawAlertLimit);
        json.WriteObjects("anchors", configuration.Anchors, WritePoint);
        json.WriteObjects("tags", configuration.TagPoints, WritePoint);
        json.WriteObjects("shelves", backdrop?.Shelves ?? [], (_, shelf) =>
        {
            json.WriteFixed("x0", shelf.Min.X);
            json.WriteFixed("y0", shelf.Min.Y);
            json.WriteFixed("x1", shelf.Max.X);
            json.WriteFixed("y1", shelf.Max.Y);
        });
        WriteAdvice(json);
    });

    public Reply Live() => board.Read((epoch, now) => Json(json =>
    {
        var pose = epoch.SolvedAt is null ? null : epoch.Pose;
        json.WriteFixed("age", now - epoch.SolvedAt);
        WriteOrNull(json, "pose", pose, (_, message) => message.Write(json));
        json.WriteObjects(
            "ranges", Enumerable.Range(0, epoch.Ranges.Length), (_, i) => WriteRange(json, epoch.Ranges[i], epoch.Outcomes[i]));
        WriteOrNull(json, "truth", backdrop, (_, known) => WriteTruth(json, known.TruthAt(pose?.Estimate.Time ?? now)));
    }));

    public Reply Health() => board.Read((epoch, now) => Json(json =>
    {
        WriteOrNull(json, "status", publisher.Status, StatusMessage.WriteOnline);
        WriteBroker(json);
        json.WriteObjects("history", board.History.Read(epoch.History, now), (_, second) =>
        {
            json.WriteFixed("age", now - second.Start);
            json.WriteString("state", PoseNames.Of(second.State));
            json.WriteString("reason", PoseNames.Of(second.Reason));
            json.WriteFixed("bound", second.Bound);
            json.WriteFixed("x", second.Position?.X);
            json.WriteFixed("y", second.Position?.Y);
        });
    }));

    private static void WriteOrNull<T>(Utf8JsonWriter json, string name, T? value, Action<Utf8JsonWriter, T> write)
        where T : class
    {
        json.WritePropertyName(name);
        if (value is null)
        {
            json.WriteNullValue();
        }
        else
        {
            write(json, value);
        }
    }

    private static void WritePoint(Utf8JsonWriter json, NamedPoint point)
    {
        json.WriteString("id", point.Id);
        json.WriteFixed("x", point.Position.X);
        json.WriteFixed("y", point.Position.Y);
        json.WriteFixed("z", point.Position.Z);
    }

    private static void WriteRange(Utf8JsonWriter json, RangeMeasurement range, RangeOutcome outcome)
    {
        json.WriteNumber("tag", range.Tag);
        json.WriteNumber("anchor", range.Anchor);
        json.WriteFixed("metres", range.Metres);
        json.WriteFixed("residual", outcome.Residual);
        json.WriteBoolean("used", outcome.Used);
    }

    private static void WriteTruth(Utf8JsonWriter json, Pose truth)
    {
        json.WriteStartObject();
        json.WriteFixed("x", truth.Position.X);
        json.WriteFixed("y", truth.Position.Y);
        json.WriteAngle("yaw", Angle.Wrap(truth.Yaw));
        json.WriteEndObject();
    }

    private static void WriteAdvice(Utf8JsonWriter json)
    {
        json.WriteStartObject("advice");
        foreach (var reason in Enum.GetValues<PoseReason>())
        {
            var advice = ReasonAdvice.Of(reason);
            json.WriteStartObject(PoseNames.Of(reason)!);
            json.WriteString("meaning", advice.Meaning);
            json.WriteString("cure", advice.Cure);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void WriteBroker(Utf8JsonWriter json)
    {
        var connected = publisher.IsConnected;
        json.WriteStartObject("broker");
        json.WriteString("address", publisher.Broker);
        json.WriteBoolean("connected", connected);
        json.WriteString("fault", !connected && publisher.LastFault is { } fault ? $"{fault.Cause}; {fault.Cure}" : null);
        json.WriteNumber("reconnects", publisher.Reconnects);
        json.WriteEndObject();
    }

    private Reply Json(Action<Utf8JsonWriter> writeFields)
    {
        using var payload = new JsonPayload();
        var bytes = payload.Write(run, (json, id) =>
        {
            json.WriteStartObject();
            json.WriteString("run", id);
            writeFields(json);
            json.WriteEndObject();
        });
        return new("application/json", bytes.ToArray());
    }
}
