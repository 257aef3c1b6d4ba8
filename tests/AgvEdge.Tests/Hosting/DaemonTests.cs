using AgvEdge.Hosting;
using AgvEdge.Tests.Configuration;
using AgvEdge.Uwb.Links;
using Serilog.Core;

namespace AgvEdge.Tests.Hosting;

public sealed class DaemonTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConfigurationFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task WithoutTagsItSaysLostAndOnSigtermOffline()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        var started = DateTimeOffset.UtcNow;
        using var daemon = Start(broker, []);

        var pose = await subscriber.PoseAsync(_ => true, "a pose has come");
        var status = await subscriber.StatusAsync(
            each => each.Text.Contains("uwb-rear") && each.Timestamp > pose.Timestamp, "health follows");
        var result = await daemon.StopAsync();

        Assert.Equal(("agv/agv-1/pose", "lost"), (pose.Topic, pose.State));
        Assert.InRange(pose.Timestamp, started, pose.Arrival);
        Assert.Equal(
            [false, false],
            status.Json.GetProperty("tags").EnumerateArray().Select(tag => tag.GetProperty("connected").GetBoolean()));
        Assert.Equal(4, status.Json.GetProperty("anchors").GetArrayLength());
        Assert.Equal((0, ""), (result.ExitCode, result.Output));
        Assert.Contains(folder.Files["uwb-front"], result.Error);
        await subscriber.StatusAsync("offline");
    }

    [SkippableTheory]
    [InlineData(typeof(InvalidOperationException))]
    [InlineData(typeof(OperationCanceledException))]
    public async Task ACrashedWorkerEndsTheDaemonWithOne(Type fault)
    {
        using var stoppedBroker = new Mosquitto();
        var daemon = InProcess(stoppedBroker, () => throw (Exception)Activator.CreateInstance(fault));

        Assert.Equal(1, await daemon.RunAsync(Logger.None, CancellationToken.None).WaitAsync(Patience));
    }

    [SkippableFact]
    public async Task AHungTagThreadDoesNotPreventACleanStop()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        using var stop = new CancellationTokenSource();
        TaskCompletionSource hung = new(TaskCreationOptions.RunContinuationsAsynchronously), released = new();
        var running = InProcess(broker, Hang).RunAsync(Logger.None, stop.Token);
        await hung.Task.WaitAsync(Patience);
        await subscriber.StatusAsync("online");

        await stop.CancelAsync();

        Assert.Equal(0, await running.WaitAsync(Patience));
        await subscriber.StatusAsync("offline");
        released.SetResult();

        void Hang()
        {
            hung.TrySetResult();
            released.Task.Wait();
        }
    }

    private AgvEdgeProcess Start(Mosquitto broker, Dictionary<string, string> environment)
    {
        environment["AGVEDGE_MQTT__PORT"] = $"{broker.Port}";
        return AgvEdgeProcess.Start(environment, "run", "--config", folder.Write(ConfigurationFolder.Minimal));
    }

    private Daemon InProcess(Mosquitto broker, Action onPose) =>
        new(
            folder.Load(ConfigurationFolder.Minimal) with { Mqtt = broker.Settings },
            _ => new MemoryLink().Open(),
            new Sink(onPose));

    private sealed class Sink(Action onPose) : IPoseSink
    {
        public void OnPose(in SolvedEpoch epoch) => onPose();
    }
}
