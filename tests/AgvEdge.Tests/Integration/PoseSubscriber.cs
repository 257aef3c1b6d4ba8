using System.Text.Json.Nodes;
using MQTTnet;

namespace AgvEdge.Tests.Integration;

internal sealed class PoseSubscriber : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private volatile JsonNode newest;

    /// <summary>The pose to drive on, or null: stop. Ask in every control cycle.</summary>
    public JsonNode Usable =>
        newest is { } pose
        && (string)pose["state"] == "ok"
        && Math.Abs((DateTimeOffset.UtcNow - (DateTimeOffset)pose["timestamp"]).TotalSeconds) < 0.3
            ? pose
            : null;

    public async Task ConnectAsync(string host, int port, string vehicleId)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            newest = JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString());
            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(host, port).Build());
        await client.SubscribeAsync($"agv/{vehicleId}/pose");
    }

    public void Dispose() => client.Dispose();
}
