namespace AgvEdge.Mqtt;

/// <summary>One vehicle's topics. Its id must be a single topic level: no <c>/</c>, <c>+</c> or <c>#</c>.</summary>
internal sealed class Topics(string vehicleId, string prefix = Topics.DefaultPrefix)
{
    public const string DefaultPrefix = "agv";

    public string Pose { get; } = $"{prefix}/{vehicleId}/pose";

    public string Status { get; } = $"{prefix}/{vehicleId}/status";
}
