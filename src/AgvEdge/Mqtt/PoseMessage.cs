using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Mqtt;

/// <summary>One epoch's message. It is filled in place, so that handing over a pose allocates nothing.</summary>
internal sealed class PoseMessage(string mapId)
{
    private readonly double[] covarianceBuffer = new double[36];
    private int covarianceLength;
    private long seq;
    private DateTimeOffset timestamp;
    private PoseEstimate estimate;

    public string MapId => mapId;

    public DateTimeOffset Timestamp => timestamp;

    public PoseEstimate Estimate => estimate;

    public ReadOnlySpan<double> Covariance => covarianceBuffer.AsSpan(0, covarianceLength);

    public void Set(long seq, DateTimeOffset timestamp, in PoseEstimate estimate, ReadOnlySpan<double> covariance)
    {
        this.seq = seq;
        this.timestamp = timestamp;
        covariance.CopyTo(covarianceBuffer);
        covarianceLength = covariance.Length;

        // JSON has no NaN, and a null under the state "ok" would read as zero in a careless controller.
        this.estimate = estimate.State == PoseState.Lost || IsFinite(estimate, covariance)
            ? estimate
            : estimate with { State = PoseState.Lost, Reason = PoseReason.NoConvergence };
    }

    public void Write(Utf8JsonWriter json)
    {
        PoseEstimate? found = estimate.State == PoseState.Lost ? null : estimate;
        json.WriteStartObject();
        json.WriteNumber("seq", seq);
        json.WriteTimestamp("timestamp", timestamp);
        json.WriteString("state", PoseNames.Of(estimate.State));
        json.WriteString("reason", PoseNames.Of(estimate.Reason));
        json.WriteString("mapId", mapId);
        json.WriteFixed("x", found?.Pose.Position.X);
        json.WriteFixed("y", found?.Pose.Position.Y);
        json.WriteFixed("z", found?.Pose.Position.Z);
        json.WriteAngle("roll", found?.Pose.Roll);
        json.WriteAngle("pitch", found?.Pose.Pitch);
        json.WriteAngle("yaw", found?.Pose.Yaw);
        json.WriteFixed("vx", found?.Velocity?.Vx);
        json.WriteFixed("vy", found?.Velocity?.Vy);
        json.WriteFixed("omega", found?.Velocity?.Omega);
        json.WriteFixed("bound", found?.Bound);
        json.WriteFixed("yawBound", found?.YawBound);
        WriteCovariance(json);
        json.WriteNumber("ranges", estimate.Ranges);
        json.WriteNumber("rejected", estimate.Rejected);
        json.WriteEndObject();
    }

    private static bool IsFinite(in PoseEstimate estimate, ReadOnlySpan<double> covariance)
    {
        var (position, roll, pitch, yaw) = estimate.Pose;
        var finite = position.IsFinite && double.IsFinite(roll + pitch + yaw + estimate.Bound + estimate.YawBound);
        foreach (var entry in covariance)
        {
            finite &= double.IsFinite(entry);
        }

        return finite;
    }

    private void WriteCovariance(Utf8JsonWriter json)
    {
        if (estimate.State == PoseState.Lost)
        {
            json.WriteNull("covariance");
            return;
        }

        json.WriteStartArray("covariance");
        foreach (var entry in Covariance)
        {
            json.WriteExactValue(entry);
        }

        json.WriteEndArray();
    }
}
