using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using MQTTnet.Protocol;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace AgvEdge.Tests.Mqtt;

[Collection(RealTime.Name)]
public sealed class PosePublisherTests : IDisposable, ILogEventSink
{
    private static readonly PoseEstimate Estimate = new() { State = PoseState.Ok };
    private static readonly double[] Covariance = new double[9];

    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<string> warnings = new();
    private PosePublisher publisher;
    private Task running = Task.CompletedTask;
    private Task offering = Task.CompletedTask;
    private long seq;

    [Fact]
    public void OfferingAllocatesNothing()
    {
        using var idle = new PosePublisher(new(), "agv-1", "hall-1", Logger.None);
        void Offer() => idle.Offer(1, default, Estimate, Covariance);
        Offer();

        Assert.Equal(0, Allocations.During(Offer));
    }

    [SkippableFact]
    public async Task TheStatusIsRetainedAndPosesAreNot()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var early = await Subscriber.ConnectAsync(broker.Port);
        Start(broker);
        KeepOffering();
        await early.StatusAsync("online");
        var pose = await early.PoseAsync(_ => true, "a pose comes");

        await StopAsync();
        using var late = await Subscriber.ConnectAsync(broker.Port);
        var status = await late.StatusAsync("offline");

        Assert.Equal(("agv/agv-1/pose", MqttQualityOfServiceLevel.AtMostOnce), (pose.Topic, pose.Qos));
        Assert.Equal(("agv/agv-1/status", MqttQualityOfServiceLevel.AtLeastOnce), (status.Topic, status.Qos));
        Assert.True(status.Retained);
        Assert.Empty(late.Poses);
        Assert.DoesNotContain(early.Statuses, each => each.Connection == "broken");
    }

    [SkippableFact]
    public async Task ABrokerMayComeLateDieAndReturn()
    {
        using var broker = new Mosquitto();
        Start(broker);
        KeepOffering();
        await Eventually.TrueAsync(() => !warnings.IsEmpty, "the absence is logged");
        for (var life = 0; life < 2; life++)
        {
            await broker.StartAsync();
            using var subscriber = await Subscriber.ConnectAsync(broker.Port);
            await subscriber.StatusAsync("online");
            await subscriber.PoseAsync(_ => true, "a pose comes");
            broker.Kill();
            await Eventually.TrueAsync(() => !publisher.IsConnected, "the death is noticed");
        }

        await StopAsync();
        Assert.Contains($"127.0.0.1:{broker.Port}", warnings.First());
        Assert.Equal(1, publisher.Reconnects);
        Assert.NotNull(publisher.LastFault);
    }

    [Fact]
    public async Task OnlyTheNewestPoseWaitsAndNotForLong()
    {
        var poses = new NewestPose("hall-1");
        poses.Put(1, default, Estimate, Covariance);
        poses.Put(2, default, Estimate, Covariance);
        using var payload = new JsonPayload();
        var newest = payload.Write(poses.Take(TimeSpan.MaxValue), (json, message) => message.Write(json));
        Assert.True(newest.FirstSpan.StartsWith("""{"seq":2,"""u8));
        Assert.Null(poses.Take(TimeSpan.MaxValue));

        poses.Put(3, default, Estimate, Covariance);
        await Task.Delay(20);
        Assert.Null(poses.Take(TimeSpan.FromMilliseconds(5)));
    }

    [SkippableFact]
    public async Task AFrozenBrokerIsNoticedAndLeftNoBacklog()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        Start(broker);
        KeepOffering();
        await subscriber.PosesAfterAsync(await subscriber.PoseAsync(_ => true, "a pose comes"), 10);

        broker.Freeze();
        var frozen = DateTimeOffset.UtcNow;
        await Eventually.TrueAsync(() => !publisher.IsConnected, "the freeze is noticed");
        var thawed = DateTimeOffset.UtcNow;
        broker.Thaw();
        await subscriber.PoseAsync(pose => pose.Timestamp > thawed, "fresh poses flow");
        await Eventually.TrueAsync(() => subscriber.Statuses[^1].Connection == "online", "the status is online again");

        Assert.All(subscriber.Poses, pose => Assert.NotInRange(pose.Timestamp, frozen.AddSeconds(1.5), thawed.AddSeconds(-1)));
        Assert.Contains(warnings, line => line.Contains("unanswered"));
    }

    [SkippableFact]
    public async Task AFrozenBrokerDoesNotHoldUpTheStop()
    {
        using var broker = await Mosquitto.StartedAsync();
        Start(broker);
        await Eventually.TrueAsync(() => publisher.IsConnected, "it has connected");
        broker.Freeze();

        var stopping = Stopwatch.StartNew();
        await StopAsync();

        Assert.InRange(stopping.Elapsed.TotalSeconds, 0, 2.5);
        Assert.Contains(warnings, line => line.Contains("did not confirm"));
    }

    [SkippableFact]
    public async Task ARefusalIsLoggedOnceWithItsCause()
    {
        using var broker = new Mosquitto("allow_anonymous false");
        await broker.StartAsync();
        Start(broker);
        await Eventually.TrueAsync(() => !warnings.IsEmpty, "the refusal is logged");
        await Task.Delay(1200);

        Assert.Contains("NotAuthorized", Assert.Single(warnings));
    }

    public void Dispose()
    {
        StopAsync().GetAwaiter().GetResult();
        publisher?.Dispose();
        stop.Dispose();
    }

    void ILogEventSink.Emit(LogEvent logEvent) => warnings.Enqueue(logEvent.RenderMessage(CultureInfo.InvariantCulture));

    private void Start(Mosquitto broker)
    {
        var log = new LoggerConfiguration().MinimumLevel.Warning().WriteTo.Sink(this).CreateLogger();
        publisher = new(broker.Settings, "agv-1", "hall-1", log);
        publisher.OfferStatus(new(DateTimeOffset.UtcNow, [], []));
        running = publisher.RunAsync(stop.Token);
    }

    private void KeepOffering() => offering = Task.Run(async () =>
    {
        while (!stop.IsCancellationRequested)
        {
            publisher.Offer(++seq, DateTimeOffset.UtcNow, Estimate, Covariance);
            await Task.Delay(20);
        }
    });

    private Task StopAsync()
    {
        stop.Cancel();
        return Task.WhenAll(running, offering);
    }
}
