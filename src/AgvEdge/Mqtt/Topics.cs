namespace AgvEdge.Mqtt;

/// <summary>One vehicle's topics. Its id must be a single topic level: no <c>/</c>, <c>+</c> or <c>#</c>.</summary>
internal sealed class Topics(string vehicleId)
{
    public string Pose { get; } = $"agv/{vehicleId}/pose";

    public string Status { get; } = $"agv/{vehicleId}/status";
}
