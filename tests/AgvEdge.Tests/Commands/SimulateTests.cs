using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Recordings;

namespace AgvEdge.Tests.Commands;

[Collection(RealTime.Name)]
public sealed class SimulateTests : IDisposable
{
    private readonly TempFolder folder = new();

    [SkippableTheory]
    [InlineData("trek,linktrack,dwm1001")]
    [InlineData("mauwb,dw1000-twr,dwm1001-shell")]
    public async Task TheDaemonLocatesTheVehicleWithTheConfigurationAsWritten(string protocols)
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        File.CreateSymbolicLink(folder["uwb-T1"], folder["left by a killed run"]);
        using var simulation = AgvEdgeProcess.Start("simulate", "--protocol", protocols, "--out", folder.Path);
        await simulation.WaitForTextAsync($"agv-edge run --config {folder["agv-edge.json"]}");

        var environment = new Dictionary<string, string> { ["AGVEDGE_MQTT__PORT"] = $"{broker.Port}" };
        using var daemon = AgvEdgeProcess.Start(environment, "run", "--config", folder["agv-edge.json"]);
        var pose = await subscriber.PoseAsync(pose => pose.State == "ok", "a pose is ok");

        // The loop begins with 25 s along the aisle at y = 14.5.
        Assert.InRange(pose.Number("y"), 14, 15);
        Assert.InRange(pose.Number("yaw"), -0.2, 0.2);
        Assert.Equal(2, (await AgvEdgeProcess.RunAsync("simulate", "--out", folder.Path, "--duration", "1")).ExitCode);
        Assert.Equal(0, (await simulation.StopAsync()).ExitCode);
        Assert.Equal(
            ["agv-edge.json", "anchors.csv"], Directory.GetFileSystemEntries(folder.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task ARecordingHasTheNoiseAndFaultsAskedForAndRepeatsWithItsSeed()
    {
        string[] options =
            ["--site", "hall", "--duration", "100", "--rate", "5", "--noise", "0.02", "--lost", "0.2", "--blocked", "0.1"];
        await AgvEdgeProcess.RunAsync(["simulate", "--record", folder["a"], .. options]);
        await AgvEdgeProcess.RunAsync(["simulate", "--record", folder["b"], .. options]);

        var recording = Recording.Open(folder["a"]);
        using var truth = new TruthCursor(recording.Truth);
        var errors = recording.Ranges.Select(range => range.Metres - (recording.Anchors[range.Anchor].Position
            - truth.PoseAt(range.Time).Value.ToSite(recording.Tags[range.Tag].Position)).Length).ToList();
        Assert.InRange(errors.Count / (100.0 * 5 * 3 * 8), 0.78, 0.82);
        Assert.InRange(errors.Average(error => error > 0.3 ? 1 : 0), 0.08, 0.12);
        Assert.InRange(Math.Sqrt(errors.Where(error => error < 0.3).Average(error => error * error)), 0.019, 0.021);
        Assert.Equal(File.ReadAllText(folder["a/ranges.csv"]), File.ReadAllText(folder["b/ranges.csv"]));
    }

    [SkippableFact]
    public async Task AnotherConfigurationIsNotReplaced()
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        var path = folder.Write("agv-edge.json", "mine");

        var result = await AgvEdgeProcess.RunAsync("simulate", "--out", folder.Path, "--duration", "1");

        Assert.Equal((2, "mine"), (result.ExitCode, File.ReadAllText(path)));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Path));
    }

    public void Dispose() => folder.Dispose();
}
