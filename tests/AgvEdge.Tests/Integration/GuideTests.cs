using System.Collections.Concurrent;
using System.Diagnostics;
using AgvEdge.Analysis.Devices;
using MQTTnet;

namespace AgvEdge.Tests.Integration;

/// <summary>Runs the examples of docs/integration.md as they stand there.</summary>
[Collection(RealTime.Name)]
public sealed class GuideTests
{
    [Fact]
    public void TheGuideShowsTheSubscriberThatIsCompiled()
    {
        var source =
            File.ReadAllText(Path.Combine(Repository.Root, "tests", "AgvEdge.Tests", "Integration", "PoseSubscriber.cs"));

        Assert.Equal(source.ReplaceLineEndings("\n").Replace("namespace AgvEdge.Tests.Integration;\n\n", ""), Example("csharp"));
    }

    [SkippableFact]
    public async Task BothSubscribersStopOnABadStateOnSilenceAndOnAnOldPose()
    {
        Skip.IfNot(
            IsInstalled("bash") && IsInstalled("jq") && IsInstalled("mosquitto_sub"), "It takes bash, jq and mosquitto_sub.");
        using var vehicle = await LiveVehicle.StartAsync(LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"));
        using var subscriber = new PoseSubscriber();
        await subscriber.ConnectAsync("127.0.0.1", vehicle.Broker.Port, "demo");
        var lines = new ConcurrentQueue<string>();
        var script = Example("bash", ("-p 1883", $"-p {vehicle.Broker.Port}"), ("agv-1", "demo"));
        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", script]) { RedirectStandardOutput = true });
        try
        {
            shell.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
            shell.BeginOutputReadLine();
            var old = await vehicle.NextOkAsync();
            await BothSayAsync("drive ");

            Stage(TagFault.Deaf);
            await BothSayAsync("stop: lost");
            Stage(TagFault.None);
            await BothSayAsync("drive ");

            vehicle.Daemon.Kill();
            await BothSayAsync("stop: silence");

            using var late = new MqttClientFactory().CreateMqttClient();
            await late.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", vehicle.Broker.Port).Build());
            await late.PublishStringAsync(old.Topic, old.Text);
            await BothSayAsync("stop: ok");
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }

        async Task BothSayAsync(string verdict)
        {
            await Eventually.TrueAsync(
                () => lines.TryDequeue(out var line) && line.StartsWith(verdict, StringComparison.Ordinal),
                $"the script says {verdict}");
            await Eventually.TrueAsync(
                () => (subscriber.Usable is not null) == (verdict == "drive "), $"the class agrees: {verdict}");
        }

        void Stage(TagFault fault) => vehicle.Rig.Tags.ToList().ForEach(tag => tag.Fault = fault);
    }

    [SkippableFact]
    public async Task TheBridgeCarriesPosesAndStatusAndTellsOfItsOwnEnd()
    {
        using var fleet = await Mosquitto.StartedAsync();
        using var heard = await Subscriber.ConnectAsync(fleet.Port);
        var bridge = Example("conf", ("fleet.example:1883", $"127.0.0.1:{fleet.Port}"), ("agv-1", "demo"));
        using var local = new Mosquitto($"allow_anonymous true\n{bridge}");
        await local.StartAsync();
        using var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"), c => c with { Mqtt = local.Settings });
        await heard.PoseAsync(pose => pose.State == "ok", "an ok pose crosses the bridge");
        await heard.StatusAsync("online");

        // The fleet's broker comes back with nothing retained, and is sent none of the poses that it missed.
        fleet.Kill();
        using var onVehicle = await Subscriber.ConnectAsync(local.Port);
        var missed = await onVehicle.PosesAfterAsync(await onVehicle.PoseAsync(_ => true, "poses go on"), 3);
        await fleet.StartAsync();
        using var again = await Subscriber.ConnectAsync(fleet.Port);
        Assert.True((await again.PoseAsync(_ => true, "poses cross again")).Seq > missed[^1].Seq);

        vehicle.Daemon.Kill();
        await again.StatusAsync("broken");
        Assert.Equal("1", BridgeState());
        local.Kill();
        await Eventually.TrueAsync(() => BridgeState() == "0", "the fleet hears that the bridge is down");

        string BridgeState() => again.All.LastOrDefault(each => each.Topic == "agv/demo/bridge")?.Text;
    }

    private static string Example(string language, params (string Shown, string Used)[] changes)
    {
        var guide = File.ReadAllText(Path.Combine(Repository.Root, "docs", "integration.md")).ReplaceLineEndings("\n");
        var example = guide.Split($"```{language}\n")[1].Split("```")[0];
        foreach (var (shown, used) in changes)
        {
            Assert.Contains(shown, example);
            example = example.Replace(shown, used);
        }

        return example;
    }

    private static bool IsInstalled(string program) => Executables.Find(program) is not null;
}
