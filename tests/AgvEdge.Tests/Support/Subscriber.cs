using System.Collections.Concurrent;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace AgvEdge.Tests.Support;

/// <summary>A message as a controller gets it.</summary>
internal sealed record Received(string Topic, string Text, bool Retained, MqttQualityOfServiceLevel Qos, DateTimeOffset Arrival)
{
    public JsonElement Json { get; } = JsonElement.Parse(Text);

    public long Seq => Json.GetProperty("seq").GetInt64();

    public DateTimeOffset Timestamp => Json.GetProperty("timestamp").GetDateTimeOffset();

    public string State => Json.GetProperty("state").GetString();

    public string Connection => Json.GetProperty("connection").GetString();

    public double Number(string name) => Json.GetProperty(name).GetDouble();
}

/// <summary>Keeps every message of a broker on loopback. It does not reconnect.</summary>
internal sealed class Subscriber : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<Received> messages = new();

    public IReadOnlyList<Received> All => [.. messages];

    public IReadOnlyList<Received> Poses => On("/pose");

    public IReadOnlyList<Received> Statuses => On("/status");

    public static async Task<Subscriber> ConnectAsync(int port)
    {
        var subscriber = new Subscriber();
        subscriber.client.ApplicationMessageReceivedAsync += subscriber.Keep;

        // As mosquitto_sub connects when it is given no options.
        var options = new MqttClientOptionsBuilder().WithProtocolVersion(MqttProtocolVersion.V311).WithClientId("");
        await subscriber.client.ConnectAsync(options.WithTcpServer("127.0.0.1", port).Build());
        await subscriber.client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce);
        return subscriber;
    }

    /// <summary>The first pose, past or to come, that meets the condition.</summary>
    public Task<Received> PoseAsync(Func<Received, bool> condition, string what) => FirstAsync(() => Poses, condition, what);

    /// <summary>The first status, past or to come, that meets the condition.</summary>
    public Task<Received> StatusAsync(Func<Received, bool> condition, string what) => FirstAsync(() => Statuses, condition, what);

    public Task<Received> StatusAsync(string connection) =>
        StatusAsync(status => status.Connection == connection, $"the status is {connection}");

    /// <summary>The poses that follow <paramref name="first"/>, once there are <paramref name="count"/> of them.</summary>
    public async Task<IReadOnlyList<Received>> PosesAfterAsync(Received first, int count)
    {
        await Eventually.TrueAsync(() => Following().Count() == count, $"{count} more poses have come");
        return [.. Following()];

        IEnumerable<Received> Following() => Poses.Where(pose => pose.Seq > first.Seq).Take(count);
    }

    public void Dispose() => client.Dispose();

    private static async Task<Received> FirstAsync(Func<IEnumerable<Received>> all, Func<Received, bool> condition, string what)
    {
        await Eventually.TrueAsync(() => all().Any(condition), what);
        return all().First(condition);
    }

    private Received[] On(string suffix) => [.. messages.Where(each => each.Topic.EndsWith(suffix, StringComparison.Ordinal))];

    private Task Keep(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        var text = message.ConvertPayloadToString();
        messages.Enqueue(new(message.Topic, text, message.Retain, message.QualityOfServiceLevel, DateTimeOffset.UtcNow));
        return Task.CompletedTask;
    }
}
