using System.Text.Json;
using AgvEdge.Watching;

namespace AgvEdge.Tests.Commands;

[Collection(RealTime.Name)]
public class StatusCommandTests
{
    [SkippableFact]
    public async Task ItFollowsTheDaemonFromOkThroughLostToStopped()
    {
        using var vehicle = await LiveVehicle.StartAsync(LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"));
        Task<ProcessResult> AskAsync(params string[] more) =>
            AgvEdgeProcess.RunAsync(["status", "--config", vehicle.Folder["agv.json"], .. more]);

        await vehicle.NextOkAsync();
        ProcessResult driving = null;
        await Eventually.TrueAsync(() => (driving = AskAsync("--json").Result).ExitCode == 0, "status exits 0");
        var json = JsonElement.Parse(driving.Output);
        Assert.True(json.GetProperty("healthy").GetBoolean());
        Assert.Equal(3, json.GetProperty("status").GetProperty("tags").GetArrayLength());

        vehicle.Rig.Tags.ToList().ForEach(tag => tag.Unplug());
        await vehicle.Subscriber.StatusAsync(
            status => status.Text.Contains("no such port", StringComparison.Ordinal), "a port is missed");
        await Eventually.TrueAsync(() => vehicle.Subscriber.Poses[^1].State == "lost", "the pose is lost");
        var lost = await AskAsync();
        Assert.Equal(1, lost.ExitCode);
        Assert.Matches(@"(?s)LOST \(no-ranges\).*\nT\d .*no such port", lost.Output);

        await vehicle.Daemon.StopAsync();
        var stopped = await AskAsync();
        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains("has been stopped", stopped.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ABrokerThatIsNotThereIsNamed()
    {
        using var folder = new Configuration.ConfigurationFolder();
        var port = $"{AgvEdge.Demo.LoopbackPort.FindFree()}";
        using var process = AgvEdgeProcess.Start(
            new Dictionary<string, string> { ["AGVEDGE_MQTT__PORT"] = port },
            "status", "-c", folder.Write(Configuration.ConfigurationFolder.Minimal));
        var result = await process.WaitForExitAsync();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"127.0.0.1:{port} cannot be asked", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void StrangeMessagesStayText()
    {
        var status = JsonElement.Parse("""{"connection":"online","tags":[{"id":"a\u001b[2J\nb","rate":"x"},7],"anchors":3}""");
        var lines = new StatusReport(new(JsonElement.Parse("""{"state":"new","reason":"newer"}"""), status), "v", "b").Lines().ToList();

        Assert.Equal("v: NEW (newer)", lines[0]);
        Assert.DoesNotContain(string.Concat(lines), char.IsControl);
        Assert.Contains(lines, line => line.StartsWith(@"a\u001b[2J\u000ab", StringComparison.Ordinal));
    }
}
