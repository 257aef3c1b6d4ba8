using System.Buffers;
using AgvEdge.Mqtt.Formats;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace AgvEdge.Mqtt;

/// <summary>
/// One connection, from its attempt to its end, driven by one thread. After any failure it is thrown away, since half
/// a packet may be on the wire.
/// </summary>
internal sealed class BrokerConnection(Topics topics, Action wake, IEnumerable<IPoseFormat> formats) : IDisposable
{
    /// <summary>MQTT's keep-alive pings only an idle link, so it never notices a frozen broker while poses flow.</summary>
    public static readonly TimeSpan PingPeriod = TimeSpan.FromSeconds(0.25);

    private static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(0.7);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly CancellationTokenSource closed = new();
    private readonly JsonPayload posePayload = new();
    private readonly JsonPayload statusPayload = new();
    private readonly MqttApplicationMessage poseMessage = new() { Topic = topics.Pose };
    private readonly FormatSender others = new(formats, topics, wake);
    private readonly Request pose = new("a pose", wake);
    private readonly Request status = new("the status", wake);
    private readonly Request ping = new("a ping", wake);
    private TimeSpan? quickestPing;

    /// <summary>
    /// False while the broker is behind with a ping. Poses sent then would pile up in the sockets, and reach the
    /// subscribers late when it recovers.
    /// </summary>
    public bool TakesPose => !pose.IsPending && !(ping.IsPending && ping.Age - quickestPing > PingPeriod);

    public bool IsSlow => ping.IsPending && ping.Age > SlowAfter;

    public bool TakesStatus => !status.IsPending;

    public void Open(MqttClientOptions options, CancellationToken stop)
    {
        MqttClientConnectResult result;
        try
        {
            result = client.ConnectAsync(options, closed.Token).WaitAsync(ConnectLimit, stop).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"no answer within {ConnectLimit.TotalSeconds} s");
        }

        BrokerAccess.EnsureAccepted(result);
    }

    /// <summary>Takes note of what has been answered. Throws if the connection has failed.</summary>
    public void Check()
    {
        pose.HasEnded();
        others.Check();
        status.HasEnded();
        if (ping.HasEnded() && !(quickestPing < ping.Age))
        {
            quickestPing = ping.Age;
        }

        if (!client.IsConnected)
        {
            throw new MqttCommunicationException("it closed the connection");
        }
    }

    public void PingIfDue()
    {
        if (!ping.IsPending && ping.Age >= PingPeriod)
        {
            ping.Begin(client.PingAsync(closed.Token));
        }
    }

    public void Send(PoseMessage message)
    {
        poseMessage.Payload = posePayload.Write(message, static (json, content) => content.Write(json));
        pose.Begin(client.PublishAsync(poseMessage, closed.Token));
        others.Send(client, message, closed.Token);
    }

    public void Send(VehicleStatus health) =>
        status.Begin(PublishStatusAsync(statusPayload.Write(health, StatusMessage.WriteOnline)));

    /// <summary>Says <c>offline</c> and disconnects, which withdraws the last will. Throws if the broker is slow.</summary>
    public void Leave() => LeaveAsync().WaitAsync(FarewellLimit).GetAwaiter().GetResult();

    public void Dispose()
    {
        closed.Cancel();
        client.Dispose();
        closed.Dispose();
        posePayload.Dispose();
        others.Dispose();
        statusPayload.Dispose();
    }

    private async Task LeaveAsync()
    {
        // Its own buffer: the last status may still be on its way out.
        using var payload = new JsonPayload();
        await PublishStatusAsync(payload.Write(DateTimeOffset.UtcNow, StatusMessage.WriteOffline));
        await client.DisconnectAsync(new MqttClientDisconnectOptions(), closed.Token);
    }

    private async Task PublishStatusAsync(ReadOnlySequence<byte> payload)
    {
        var message = new MqttApplicationMessage
        {
            Topic = topics.Status,
            Payload = payload,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
            Retain = true,
        };

        // Only MQTT 5 can say no. Under 3.1.1 a broker drops what is forbidden, and confirms it all the same.
        if (await client.PublishAsync(message, closed.Token) is { IsSuccess: false } refusal)
        {
            throw new BrokerFaultException(BrokerFault.OfPublishing(topics.Status, refusal.ReasonCode));
        }
    }
}
