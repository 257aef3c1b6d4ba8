using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using AgvEdge.Mqtt;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace AgvEdge.Demo;

/// <summary>An MQTT broker inside this process that only this machine can reach.</summary>
internal sealed class EmbeddedBroker(MqttServer server, int port) : IAsyncDisposable
{
    public MqttSettings Settings { get; } = new() { Host = IPAddress.Loopback.ToString(), Port = port };

    /// <summary>Listens on <paramref name="port"/>, or on a free one if that is null.</summary>
    public static async Task<EmbeddedBroker> StartAsync(int? port)
    {
        var chosen = port ?? LoopbackPort.FindFree();

        // Left alone, MQTTnet listens on every IPv4 and every IPv6 address.
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(chosen)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += NameIfNameless;
        try
        {
            await server.StartAsync();
            return new(server, chosen);
        }
        catch (SocketException fault)
        {
            server.Dispose();
            throw new InputException(
                $"--mqtt-port: cannot listen on port {chosen}: {fault.Message}. Choose another, or leave the option out.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    /// <summary>
    /// Clients such as mosquitto_sub leave their id to the broker. MQTTnet refuses that under MQTT 3.1.1, their default, and
    /// has no public way to give one.
    /// </summary>
    private static Task NameIfNameless(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            PacketOf(connection).ClientId = connection.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
        }

        return Task.CompletedTask;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);
}
