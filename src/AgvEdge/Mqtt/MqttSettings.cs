using MQTTnet.Formatter;

namespace AgvEdge.Mqtt;

/// <summary>Where the broker is, and how to log in to it.</summary>
internal sealed record MqttSettings
{
    public string Host { get; init; } = "127.0.0.1";

    public int Port { get; init; } = 1883;

    public string? Username { get; init; }

    public Password? Password { get; init; }

    public string? PasswordFile { get; init; }

    /// <summary>Null when off.</summary>
    public TlsSettings? Tls { get; init; }

    public MqttProtocolVersion Version { get; init; } = MqttProtocolVersion.V311;

    /// <summary>Null takes one from the vehicle's id.</summary>
    public string? ClientId { get; init; }

    public string TopicPrefix { get; init; } = Topics.DefaultPrefix;
}
