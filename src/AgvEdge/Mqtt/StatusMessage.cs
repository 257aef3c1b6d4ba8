using System.Text.Json;

namespace AgvEdge.Mqtt;

/// <summary>The retained message that says whether the daemon is there, and how its tags and anchors are.</summary>
internal static class StatusMessage
{
    /// <summary>The last will. It has no time: the broker keeps it from the moment of connecting.</summary>
    public static byte[] Broken() => """{"connection":"broken"}"""u8.ToArray();

    public static void WriteOffline(Utf8JsonWriter json, DateTimeOffset now)
    {
        json.WriteStartObject();
        json.WriteString("connection", "offline");
        json.WriteTimestamp("timestamp", now);
        json.WriteEndObject();
    }

    public static void WriteOnline(Utf8JsonWriter json, VehicleStatus status)
    {
        json.WriteStartObject();
        json.WriteString("connection", "online");
        json.WriteTimestamp("timestamp", status.Timestamp);
        json.WriteFixed("sigma", status.Sigma);
        json.WriteString("problem", status.Problem);
        json.WriteObjects("tags", status.Tags, WriteTag);
        json.WriteObjects("anchors", status.Anchors, WriteAnchor);
        json.WriteEndObject();
    }

    private static void WriteTag(Utf8JsonWriter json, TagStatus tag)
    {
        json.WriteString("id", tag.Id);
        json.WriteString("port", tag.Port);
        json.WriteString("protocol", tag.Protocol);
        json.WriteBoolean("connected", tag.Connected);
        json.WriteBoolean("silent", tag.Silent);
        json.WriteFixed("rate", tag.Rate);
        json.WriteFixed("age", tag.Age);
        json.WriteFixed("residual", tag.Residual);
        json.WriteFixed("rejectedShare", tag.RejectedShare);
        json.WriteString("deviceId", tag.DeviceId);
        json.WriteString("problem", tag.Problem);
        json.WriteStartObject("counters");
        foreach (var (name, count) in tag.Counters)
        {
            json.WriteNumber(JsonNamingPolicy.CamelCase.ConvertName(name), count);
        }

        json.WriteEndObject();
    }

    private static void WriteAnchor(Utf8JsonWriter json, AnchorStatus anchor)
    {
        json.WriteString("id", anchor.Id);
        json.WriteFixed("rate", anchor.Rate);
        json.WriteFixed("age", anchor.Age);
        json.WriteFixed("residual", anchor.Residual);
        json.WriteFixed("rejectedShare", anchor.RejectedShare);
        json.WriteString("problem", anchor.Problem);
    }
}
