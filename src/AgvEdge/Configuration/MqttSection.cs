using AgvEdge.Configuration.Schema;
using AgvEdge.Mqtt;
using static AgvEdge.Configuration.Schema.Shapes;

namespace AgvEdge.Configuration;

/// <summary>The settings under <c>mqtt</c>.</summary>
internal static class MqttSection
{
    public static Section<MqttSettings> Shape { get; } = new Section<MqttSettings>(new())
        .Add(
            "host", Text("a host name or IP address, without scheme or port", 253, IsHost), "Where the broker runs.",
            m => m.Host, (m, v) => m with { Host = v })
        .Add("port", Settings.TcpPort, "The broker's TCP port.", m => m.Port, (m, v) => m with { Port = v });

    private static bool IsHost(string host) => Uri.CheckHostName(host) != UriHostNameType.Unknown;
}
