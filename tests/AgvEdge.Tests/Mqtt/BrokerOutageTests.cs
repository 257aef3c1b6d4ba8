using AgvEdge.Analysis.Devices;
using AgvEdge.Demo;
using AgvEdge.Hosting;
using MQTTnet.Formatter;
using Serilog.Core;
using Xunit.Abstractions;

namespace AgvEdge.Tests.Mqtt;

/// <summary>The real process, with driving tags, while its broker or its clock misbehaves.</summary>
[Collection(RealTime.Name)]
public sealed class BrokerOutageTests(ITestOutputHelper output)
{
    [SkippableFact]
    public Task AnOutageIsNoticedSoonAndLeavesNoBacklog() =>
        Task.WhenAll(AbsentThenKilledAsync(), FrozenAsync(), ReadingSlowlyAsync());

    [SkippableFact]
    public async Task ACrashedWorkerLeavesTheStatusBroken()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var early = await Subscriber.ConnectAsync(broker.Port);
        using var rig = new TagRig(Driving() with { InMemory = true });
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var sink = new FailingSink();
        var daemon = new Daemon(DemoVehicle.Configure(rig, broker.Settings), rig.Open, sink).RunAsync(Logger.None, stop.Token);
        await early.StatusAsync("online");

        sink.Fails = true;

        Assert.Equal(1, await daemon);
        await Eventually.TrueAsync(() => early.Statuses[^1].Connection != "online", "the status has changed");
        using var late = await Subscriber.ConnectAsync(broker.Port);
        Assert.Equal("broken", (await late.StatusAsync(status => status.Retained, "the retained status comes")).Connection);
    }

    [SkippableFact]
    public async Task AStepOfTheWallClockMovesOnlyTheTimestamps()
    {
        var library = (Directory.Exists("/usr/lib") ? Directory.GetDirectories("/usr/lib") : [])
            .Select(each => Path.Combine(each, "faketime", "libfaketimeMT.so.1")).FirstOrDefault(File.Exists);
        Skip.If(library is null, "libfaketime is not installed.");
        using var clock = new TempFolder();
        using var vehicle = await LiveVehicle.StartAsync(Driving(), environment: new()
        {
            ["LD_PRELOAD"] = library,
            ["FAKETIME_TIMESTAMP_FILE"] = clock.Write("offset", "+0"),
            ["FAKETIME_CACHE_DURATION"] = "1",
            ["FAKETIME_DONT_FAKE_MONOTONIC"] = "1",
            ["FAKETIME_FORCE_MONOTONIC_FIX"] = "0",
        });
        await Eventually.TrueAsync(
            () => vehicle.Subscriber.Poses.TakeLast(20).Count(pose => pose.State == "ok") == 20,
            "the start is over and the track steady");
        var first = vehicle.Subscriber.Poses[^1];

        foreach (var days in (int[])[400, -400])
        {
            File.Move(clock.Write("next", $"{days:+0;-0}d"), clock["offset"], overwrite: true);
            var stepped = await vehicle.Subscriber.PoseAsync(IsStepped, "the timestamps have stepped");
            var later = await vehicle.Subscriber.PosesAfterAsync(stepped, 20);
            await vehicle.Subscriber.StatusAsync(IsStepped, "statuses still come");
            Assert.All(later, pose => Assert.True(IsStepped(pose)));

            bool IsStepped(Received message) => Math.Abs((message.Timestamp.AddDays(-days) - message.Arrival).TotalSeconds) < 2;
        }

        // A busy machine can delay an epoch, but only a lost track makes a pose worse than coasting.
        Assert.All(
            vehicle.Subscriber.Poses.Where(pose => pose.Seq > first.Seq),
            pose => Assert.True(pose.State is "ok" or "coasting", pose.Text));
        Assert.All(vehicle.Subscriber.Statuses, status => Assert.Equal("online", status.Connection));
        Assert.DoesNotContain("No poses reach", vehicle.Daemon.Error);
    }

    private static RigSettings Driving() => LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001");

    private async Task AbsentThenKilledAsync()
    {
        using var broker = new Mosquitto();
        using var vehicle = await LiveVehicle.StartAsync(Driving(), fitting => fitting with { Mqtt = broker.Settings });
        await vehicle.Daemon.WaitForTextAsync("check that it runs");
        await ReturnsAsync("absent");
        await IsNoticedAsync("killed", vehicle, broker.Kill);
        await ReturnsAsync("killed");
        await vehicle.Daemon.WaitForTextAsync("failed attempts: ");

        async Task ReturnsAsync(string outage)
        {
            await broker.StartAsync();
            var back = DateTimeOffset.UtcNow;
            using var subscriber = await Subscriber.ConnectAsync(broker.Port);
            await FlowsAsync(outage, subscriber, back);
            Assert.All(subscriber.Poses, pose => Assert.True(pose.Timestamp > back.AddSeconds(-1)));
        }
    }

    private async Task FrozenAsync()
    {
        using var vehicle = await LiveVehicle.StartAsync(Driving(), fitting => fitting with
        {
            Mqtt = fitting.Mqtt with { Version = MqttProtocolVersion.V500, TopicPrefix = "plant/7" },
        });
        await RidesOutAsync("frozen", vehicle, vehicle.Broker.Freeze, vehicle.Broker.Thaw);
        Assert.All(vehicle.Subscriber.Poses, pose => Assert.Equal("plant/7/demo/pose", pose.Topic));
    }

    private async Task ReadingSlowlyAsync()
    {
        ThrottlingProxy proxy = null;
        using var vehicle = await LiveVehicle.StartAsync(Driving(), fitting => fitting with
        {
            Mqtt = fitting.Mqtt with { Port = (proxy = new(fitting.Mqtt.Port)).Port },
        });
        using (proxy)
        {
            await RidesOutAsync("slow", vehicle, () => proxy.IsSlow = true, () => proxy.IsSlow = false);
        }
    }

    private async Task RidesOutAsync(string outage, LiveVehicle vehicle, Action begin, Action end)
    {
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 10);
        await IsNoticedAsync(outage, vehicle, begin);
        end();
        var back = DateTimeOffset.UtcNow;
        await FlowsAsync(outage, vehicle.Subscriber, back);

        // What was in the sockets when the broker stalled cannot be called back; a backlog would be thirty poses or more.
        var late = vehicle.Subscriber.Poses.Count(pose => pose.Arrival > back && pose.Timestamp < back.AddSeconds(-1));
        output.WriteLine($"{outage}: {late} old poses");
        Assert.InRange(late, 0, 10);
    }

    private async Task IsNoticedAsync(string outage, LiveVehicle vehicle, Action begin)
    {
        var logged = vehicle.Daemon.Error.Length;
        begin();
        var begun = DateTimeOffset.UtcNow;
        await Eventually.TrueAsync(
            () => vehicle.Daemon.Error[logged..].Contains("No poses reach"), $"the {outage} broker is noticed");
        Within(5, $"{outage}: noticed", DateTimeOffset.UtcNow - begun);
    }

    private async Task FlowsAsync(string outage, Subscriber subscriber, DateTimeOffset back)
    {
        var fresh = await subscriber.PoseAsync(pose => pose.Timestamp > back, "fresh poses flow");
        Within(3, $"{outage}: fresh poses", fresh.Arrival - back);
        await Eventually.TrueAsync(() => subscriber.Statuses is [.., { Connection: "online" }], "the status is online");
    }

    private void Within(double seconds, string what, TimeSpan taken)
    {
        output.WriteLine($"{what} after {taken.TotalSeconds:F2} s");
        Assert.True(taken.TotalSeconds <= seconds, $"{what} after {taken}");
    }

    private sealed class FailingSink : IPoseSink
    {
        public bool Fails { get; set; }

        public void OnPose(in SolvedEpoch epoch)
        {
            if (Fails)
            {
                throw new InvalidOperationException("A fault in the code.");
            }
        }
    }
}
