using AgvEdge.Configuration.Schema;
using AgvEdge.Mqtt;
using MQTTnet.Formatter;
using static AgvEdge.Configuration.Schema.Shapes;

namespace AgvEdge.Configuration;

/// <summary>The settings under <c>mqtt</c>.</summary>
internal static class MqttSection
{
    public static Section<MqttSettings> Shape { get; } = new Section<MqttSettings>(new())
        .Add("host", HostName(), "Where the broker runs.", m => m.Host, (m, v) => m with { Host = v })
        .Add(
            "port", Settings.TcpPort, "The broker's TCP port; with `tls` the default is 8883.", m => m.Port,
            (m, v) => m with { Port = v })
        .Add(
            "username", Text("a name", 256).OrNull(), "Who logs in; anonymous when absent.",
            m => m.Username, (m, v) => m with { Username = v })
        .Add(
            "passwordFile", FilePath("the path of a file").OrNull(), "Holds the password alone, on one line.",
            m => m.PasswordFile, (m, v) => m with { PasswordFile = v })
        .Add(
            "password", new PasswordShape(), "Meant for AGVEDGE_MQTT__PASSWORD; in the file it earns a warning.",
            m => m.Password, (m, v) => m with { Password = v }, secret: true)
        .Add(
            "tls", Tls().OrOff(), "Encrypts, and verifies the broker; off when absent.", m => m.Tls, (m, v) => m with { Tls = v })
        .Add(
            "version", Choice([MqttProtocolVersion.V311, MqttProtocolVersion.V500], NameOf), "The version of MQTT.",
            m => m.Version, (m, v) => m with { Version = v })
        .Add(
            "clientId", Text("a name", 256).OrNull(), "Unique on the broker; `agv-edge-<vehicle id>` when absent.",
            m => m.ClientId, (m, v) => m with { ClientId = v })
        .Add(
            "topicPrefix", Text("topic levels of letters, digits and _ . : - with a / between them", 256, IsPrefix),
            "What stands before the vehicle's id in its topics.",
            m => m.TopicPrefix, (m, v) => m with { TopicPrefix = v });

    private static Section<TlsSettings> Tls() => new Section<TlsSettings>(new())
        .Add(
            "caFile", PemFile(), "The only authorities trusted; the system's when absent.",
            t => t.CaFile, (t, v) => t with { CaFile = v })
        .Add(
            "serverName", HostName().OrNull(), "The name that the broker's certificate must bear; `mqtt.host` when absent.",
            t => t.ServerName, (t, v) => t with { ServerName = v })
        .Add(
            "revocation", Choice<Revocation>(),
            "With online, the authority must confirm that the broker's certificate is not revoked.",
            t => t.Revocation, (t, v) => t with { Revocation = v })
        .Add(
            "certificateFile", PemFile(), "The vehicle's own certificate, for a broker that asks for one.",
            t => t.CertificateFile, (t, v) => t with { CertificateFile = v })
        .Add(
            "keyFile", PemFile(), "That certificate's key, not encrypted; taken from `certificateFile` when absent.",
            t => t.KeyFile, (t, v) => t with { KeyFile = v });

    private static DiscreetShape HostName() => new(Text("a host name or IP address, without scheme or port", 253, IsHost));

    private static Shape<string?> PemFile() => new DiscreetShape(FilePath("the path of a PEM file")).OrNull();

    private static string NameOf(MqttProtocolVersion version) => version == MqttProtocolVersion.V500 ? "5" : "3.1.1";

    private static bool IsPrefix(string prefix) =>
        prefix.Split('/').All(level => level.Length > 0 && Settings.IsTopicLevel(level));

    private static bool IsHost(string host) => Uri.CheckHostName(host) != UriHostNameType.Unknown;
}
