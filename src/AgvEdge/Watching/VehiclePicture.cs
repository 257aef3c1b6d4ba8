using System.Text.Json;
using AgvEdge.Mqtt;
using MQTTnet;

namespace AgvEdge.Watching;

/// <summary>A vehicle as its topics show it at one moment.</summary>
/// <param name="Pose">A pose message that came while we listened; poses are not retained, so it is fresh.</param>
/// <param name="Fault">Why the broker could not be asked.</param>
internal sealed record VehiclePicture(JsonElement? Pose, JsonElement? Status, BrokerFault? Fault = null)
{
    /// <summary>Far above the status of a site with the most anchors.</summary>
    private const int MaxMessageBytes = 1 << 20;

    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(3);

    public string? State => Pose.Text("state");

    public string? Connection => Status.Text("connection");

    /// <summary>The same rule as /healthz.</summary>
    public bool IsHealthy => State is "ok" or "coasting";

    /// <summary>
    /// Listens until both messages have come, the daemon is known to be gone, or <paramref name="patience"/> is over.
    /// </summary>
    public static async Task<VehiclePicture> TakeAsync(
        MqttSettings settings, Topics topics, TimeSpan patience, CancellationToken stop)
    {
        var picture = new VehiclePicture(null, null);
        var complete = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var access = new BrokerAccess(settings);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            var (topic, json) = (received.ApplicationMessage.Topic, Parse(received.ApplicationMessage));
            picture = topic != topics.Pose ? picture with { Status = json }
                : received.ApplicationMessage.Retain ? picture : picture with { Pose = json };
            if (picture is { Pose: not null, Status: not null } or { Connection: "offline" or "broken" })
            {
                complete.TrySetResult();
            }

            return Task.CompletedTask;
        };

        try
        {
            var options = access.Options($"agv-edge-status-{Random.Shared.Next():x8}").Build();
            BrokerAccess.EnsureAccepted(await client.ConnectAsync(options, stop).WaitAsync(ConnectLimit, stop));
            var both =
                new MqttClientSubscribeOptionsBuilder().WithTopicFilter(topics.Status).WithTopicFilter(topics.Pose).Build();
            await client.SubscribeAsync(both, stop).WaitAsync(ConnectLimit, stop);
        }
        catch (Exception fault) when (BrokerFault.Covers(fault) && !stop.IsCancellationRequested)
        {
            return new(null, null, BrokerFault.Of(fault, settings, connected: false));
        }

        await complete.Task.WaitAsync(patience, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return picture;
    }

    /// <summary>Anyone may publish on these topics, so what is no JSON object counts as no message.</summary>
    private static JsonElement? Parse(MqttApplicationMessage message)
    {
        try
        {
            return message.Payload.Length is > 0 and <= MaxMessageBytes
                && JsonElement.Parse(message.ConvertPayloadToString()) is { ValueKind: JsonValueKind.Object } json ? json : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
