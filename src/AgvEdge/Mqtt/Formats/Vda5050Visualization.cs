using System.Globalization;
using System.Text.Json;
using AgvEdge.Localization;

namespace AgvEdge.Mqtt.Formats;

internal sealed record Vda5050Settings
{
    public string InterfaceName { get; init; } = "uagv";

    public string Manufacturer { get; init; } = "agv-edge";

    public string? SerialNumber { get; init; }

    public string Version { get; init; } = "2.1.0";

    /// <summary>Not the vehicle's own, under which its controller may be publishing with another counter.</summary>
    public string SerialNumberOf(string vehicleId) => SerialNumber ?? $"{vehicleId}-uwb";
}

/// <summary>
/// VDA 5050 2.x <c>visualization</c>. There is no <c>connection</c> beside it: that topic speaks for the whole vehicle.
/// </summary>
internal sealed class Vda5050Visualization(Vda5050Settings settings, string vehicleId) : IPoseFormat
{
    private readonly string serialNumber = settings.SerialNumberOf(vehicleId);
    private uint headerId;

    public string TopicBeside(Topics own) => $"{settings.InterfaceName}/v2/{settings.Manufacturer}/{serialNumber}/visualization";

    public bool Carries(PoseMessage pose) => true;

    public void Write(Utf8JsonWriter json, PoseMessage pose)
    {
        var estimate = pose.Estimate;
        json.WriteStartObject();
        WriteHeader(json, pose.Timestamp);
        if (estimate.State != PoseState.Lost)
        {
            json.WriteStartObject("agvPosition");
            json.WriteFixed("x", estimate.Pose.Position.X);
            json.WriteFixed("y", estimate.Pose.Position.Y);
            json.WriteAngle("theta", estimate.Pose.Yaw);
            json.WriteString("mapId", pose.MapId);
            json.WriteBoolean("positionInitialized", estimate.State == PoseState.Ok);
            json.WriteFixed("deviationRange", estimate.Bound);
            json.WriteEndObject();
        }

        // The velocity has no flag of its own to mark it as doubtful, and may not be null.
        if (estimate is { State: PoseState.Ok, Velocity: var (vx, vy, omega) } && double.IsFinite(vx + vy + omega))
        {
            json.WriteStartObject("velocity");
            json.WriteFixed("vx", vx);
            json.WriteFixed("vy", vy);
            json.WriteFixed("omega", omega);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void WriteHeader(Utf8JsonWriter json, DateTimeOffset time)
    {
        Span<byte> text = stackalloc byte[24];
        time.UtcDateTime.TryFormat(text, out var length, "yyyy-MM-dd'T'HH:mm:ss.ff'Z'", CultureInfo.InvariantCulture);
        json.WriteNumber("headerId", headerId++);
        json.WriteString("timestamp", text[..length]);
        json.WriteString("version", settings.Version);
        json.WriteString("manufacturer", settings.Manufacturer);
        json.WriteString("serialNumber", serialNumber);
    }
}
