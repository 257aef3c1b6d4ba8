using System.Text.Json;
using System.Threading.Channels;
using AgvEdge.Mqtt;
using MQTTnet;

namespace AgvEdge.Demo;

/// <summary>A vehicle's poses as its controller gets them: through the broker.</summary>
internal sealed class PoseFeed : IDisposable
{
    private const int Capacity = 100;

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<JsonElement> poses =
        Channel.CreateBounded<JsonElement>(new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest });

    public async Task SubscribeAsync(MqttSettings broker, Topics topics)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            poses.Writer.TryWrite(JsonElement.Parse(received.ApplicationMessage.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).Build());
        await client.SubscribeAsync(topics.Pose);
    }

    /// <summary>The poses as they come, up to the moment when <paramref name="source"/> ends.</summary>
    public IAsyncEnumerable<JsonElement> Until(Task source)
    {
        source.ContinueWith(_ => poses.Writer.TryComplete(), TaskScheduler.Default);
        return poses.Reader.ReadAllAsync();
    }

    public void Dispose() => client.Dispose();
}
