namespace AgvEdge.Mqtt;

/// <summary>Where the broker is.</summary>
internal sealed record MqttSettings
{
    public string Host { get; init; } = "127.0.0.1";

    public int Port { get; init; } = 1883;
}
