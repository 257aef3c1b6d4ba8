using System.Text.Json;
using AgvEdge.Localization;

namespace AgvEdge.Mqtt.Formats;

internal sealed record RosSettings
{
    public string FrameId { get; init; } = "map";
}

/// <summary>ROS 2's <c>geometry_msgs/msg/PoseWithCovarianceStamped</c>, field for field, as JSON.</summary>
internal sealed class RosPose(RosSettings settings) : IPoseFormat
{
    private const int Axes = 6;
    private const int PlanarAxes = 3;

    // For z, roll and pitch in planar mode. robot_localization takes zero for near-certainty, and warns off huge values.
    private const double UnmeasuredVariance = 1;

    // Where each of ROS's x, y, z, roll, pitch and yaw stands in a planar covariance.
    private static ReadOnlySpan<int> PlanarIndex => [0, 1, -1, -1, -1, 2];

    public string TopicBeside(Topics own) => $"{own.Pose}/ros";

    /// <summary>The message has no field for a state, so a filter would fuse whatever it is sent.</summary>
    public bool Carries(PoseMessage pose) => pose.Estimate.State == PoseState.Ok;

    public void Write(Utf8JsonWriter json, PoseMessage pose)
    {
        var found = pose.Estimate.Pose;
        json.WriteStartObject();
        WriteHeader(json, pose.Timestamp);
        json.WriteStartObject("pose");
        json.WriteStartObject("pose");
        json.WriteStartObject("position");
        json.WriteFixed("x", found.Position.X);
        json.WriteFixed("y", found.Position.Y);
        json.WriteFixed("z", found.Position.Z);
        json.WriteEndObject();
        WriteOrientation(json, found);
        json.WriteEndObject();
        WriteCovariance(json, pose.Covariance);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    // The quaternion of Rz(yaw) Ry(pitch) Rx(roll), with all its digits so that its norm stays 1.
    private static void WriteOrientation(Utf8JsonWriter json, in Pose pose)
    {
        var (sr, cr) = Math.SinCos(pose.Roll / 2);
        var (sp, cp) = Math.SinCos(pose.Pitch / 2);
        var (sy, cy) = Math.SinCos(pose.Yaw / 2);
        json.WriteStartObject("orientation");
        Write("x", (sr * cp * cy) - (cr * sp * sy));
        Write("y", (cr * sp * cy) + (sr * cp * sy));
        Write("z", (cr * cp * sy) - (sr * sp * cy));
        Write("w", (cr * cp * cy) + (sr * sp * sy));
        json.WriteEndObject();

        void Write(string name, double value)
        {
            json.WritePropertyName(name);
            json.WriteExactValue(value);
        }
    }

    // A spatial covariance is already as REP 103 has it: the turns are about the fixed axes.
    private static void WriteCovariance(Utf8JsonWriter json, ReadOnlySpan<double> covariance)
    {
        json.WriteStartArray("covariance");
        for (var i = 0; i < Axes * Axes; i++)
        {
            json.WriteExactValue(covariance.Length == Axes * Axes ? covariance[i] : Planar(covariance, i / Axes, i % Axes));
        }

        json.WriteEndArray();
    }

    private static double Planar(ReadOnlySpan<double> covariance, int row, int column) =>
        (PlanarIndex[row], PlanarIndex[column]) switch
        {
            ( >= 0 and var i, >= 0 and var j) => covariance[(i * PlanarAxes) + j],
            _ => row == column ? UnmeasuredVariance : 0,
        };

    private void WriteHeader(Utf8JsonWriter json, DateTimeOffset time)
    {
        json.WriteStartObject("header");
        json.WriteStartObject("stamp");
        json.WriteNumber("sec", time.ToUnixTimeSeconds());
        json.WriteNumber("nanosec", time.UtcTicks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick);
        json.WriteEndObject();
        json.WriteString("frame_id", settings.FrameId);
        json.WriteEndObject();
    }
}
