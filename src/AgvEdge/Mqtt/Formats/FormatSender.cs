using MQTTnet;

namespace AgvEdge.Mqtt.Formats;

/// <summary>
/// Sends the other formats over one connection. Our own pose never waits for one of them to finish: a format whose last
/// message is still on its way skips the epoch.
/// </summary>
internal sealed class FormatSender(IEnumerable<IPoseFormat> formats, Topics topics, Action wake) : IDisposable
{
    private readonly Lane[] lanes =
    [
        .. formats.Select(format => new Lane(
            format, new() { Topic = format.TopicBeside(topics) }, new(), new("a pose in another format", wake))),
    ];

    /// <summary>Throws if a message has failed or is overdue.</summary>
    public void Check()
    {
        foreach (var lane in lanes)
        {
            lane.Request.HasEnded();
        }
    }

    public void Send(IMqttClient client, PoseMessage pose, CancellationToken closed)
    {
        foreach (var (format, message, payload, request) in lanes)
        {
            if (!request.IsPending && format.Carries(pose))
            {
                message.Payload = payload.Write((format, pose), static (json, each) => each.format.Write(json, each.pose));
                request.Begin(client.PublishAsync(message, closed));
            }
        }
    }

    public void Dispose()
    {
        foreach (var lane in lanes)
        {
            lane.Payload.Dispose();
        }
    }

    private sealed record Lane(IPoseFormat Format, MqttApplicationMessage Message, JsonPayload Payload, Request Request);
}
