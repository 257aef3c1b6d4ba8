using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using AgvEdge.Analysis.Devices;
using AgvEdge.Demo;
using AgvEdge.Hosting;

namespace AgvEdge.Tests.EndToEnd;

[Collection(RealTime.Name)]
public partial class DemoTests
{
    [Fact]
    public async Task ItPrintsALineASecondAndEndsWithTheMeanError()
    {
        var result = await AgvEdgeProcess.RunAsync("demo", "--duration", "2.5");

        Assert.Equal(0, result.ExitCode);
        Assert.InRange(Second().Count(result.Output), 2, 5);
        Assert.InRange(Figure(MeanError(), result.Output), 0.01, DaemonTests.RightMetres);
    }

    [SkippableFact]
    public async Task AnotherTerminalCanSubscribeAndASignalEndsItCleanly()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var temporary = new TempFolder();
        var port = LoopbackPort.FindFree();
        using var demo = AgvEdgeProcess.Start(
            new Dictionary<string, string> { ["TMPDIR"] = temporary.Path }, "demo", "--mqtt-port", $"{port}");
        await demo.WaitForTextAsync($"mosquitto_sub -h 127.0.0.1 -p {port} -t agv/demo/pose");
        using var subscriber = await Subscriber.ConnectAsync(port);
        var pose = await subscriber.PoseAsync(pose => pose.State == "ok", "a pose is ok");
        await subscriber.PosesAfterAsync(pose, 3);

        // It takes the same path as Ctrl+C, which a test run in the background of a shell would ignore.
        var result = await demo.StopAsync();

        Assert.Equal("agv/demo/pose", pose.Topic);
        Assert.Equal(0, result.ExitCode);
        Assert.Matches(MeanError(), result.Output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Path));
    }

    [Fact]
    public async Task WithoutPseudoTerminalsTheTagsAreReachedInMemory()
    {
        await using var broker = await EmbeddedBroker.StartAsync(null);
        using var subscriber = await Subscriber.ConnectAsync(broker.Settings.Port);
        using var rig = new TagRig(LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001") with { InMemory = true });
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var configuration = DemoVehicle.Configure(rig, broker.Settings);
        var daemon = new Daemon(configuration, rig.Open).RunAsync(Serilog.Core.Logger.None, stop.Token);

        var pose = await subscriber.PoseAsync(pose => pose.State == "ok", "a pose is ok");
        await stop.CancelAsync();

        Assert.Equal(0, await daemon);
        Assert.Equal(rig.TruthAt(pose.Timestamp).Position.X, pose.Number("x"), tolerance: 0.5);
    }

    [Theory]
    [InlineData("--duration", "0")]
    [InlineData("--duration", "NaN")]
    [InlineData("--duration", "1,5")]
    [InlineData("--mqtt-port", "65536")]
    public async Task AWrongOptionIsNamed(string option, string value)
    {
        var result = await AgvEdgeProcess.RunAsync("demo", option, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(option, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task APortInUseIsNamed()
    {
        using var occupant = new TcpListener(IPAddress.Loopback, 0);
        occupant.Start();
        var port = ((IPEndPoint)occupant.LocalEndpoint).Port;

        var result = await AgvEdgeProcess.RunAsync("demo", "--mqtt-port", $"{port}", "--duration", "1");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"cannot listen on port {port}", result.Error, StringComparison.Ordinal);
    }

    private static double Figure(Regex pattern, string text) =>
        double.Parse(Assert.Single(pattern.Matches(text)).Groups[1].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^ +\d+ ", RegexOptions.Multiline)]
    private static partial Regex Second();

    [GeneratedRegex(@"Mean error: ([\d.]+) m")]
    private static partial Regex MeanError();
}
