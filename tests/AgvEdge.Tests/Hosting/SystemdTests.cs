using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using AgvEdge.Hosting;
using AgvEdge.Tests.Configuration;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using Serilog.Core;

namespace AgvEdge.Tests.Hosting;

/// <summary>The real process, with a socket and a journal of the test's own in systemd's place.</summary>
[Collection(RealTime.Name)]
public sealed class SystemdTests : IDisposable
{
    private const string AsJournal = "export JOURNAL_STREAM=0:$(stat -L -c %i /proc/$$/fd/2)";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30), StopLimit = TimeSpan.FromSeconds(2);

    private readonly ConfigurationFolder folder = new();
    private readonly Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
    private Process daemon;

    public void Dispose()
    {
        daemon?.Kill();
        daemon?.Dispose();
        systemd.Dispose();
        folder.Dispose();
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ItSaysReadyAliveAndStoppingWithNoTagsOrBroker(bool abstractName)
    {
        using var stoppedBroker = new Mosquitto();
        Start(stoppedBroker, $"export NOTIFY_SOCKET='{Listen(abstractName)}' WATCHDOG_USEC=400000");

        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], [await HearAsync(), await HearAsync(), await HearAsync()]);
        await StopAsync();
        string said;
        do
        {
            said = await HearAsync();
        }
        while (said == "WATCHDOG=1");
        Assert.Equal("STOPPING=1", said);
    }

    [SkippableFact]
    public async Task TheWatchdogIsFedOnlyWhileTheLoopTurns()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "systemd is Linux's.");
        var application = new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance);
        var looks = 0;
        Environment.SetEnvironmentVariable("NOTIFY_SOCKET", Listen());
        Environment.SetEnvironmentVariable("WATCHDOG_USEC", "10000");
        try
        {
            // The loop has turned at the second and third look, and stands still from then on.
            var lifetime = new ServiceLifetime(application, () => Math.Min(Interlocked.Increment(ref looks), 3), Logger.None);
            await lifetime.WaitForStartAsync(CancellationToken.None);
            application.NotifyStarted();
            await Eventually.TrueAsync(() => Volatile.Read(ref looks) > 8, "the loop has stood still for a while");
        }
        finally
        {
            application.StopApplication();
            Environment.SetEnvironmentVariable("NOTIFY_SOCKET", null);
            Environment.SetEnvironmentVariable("WATCHDOG_USEC", null);
        }

        Assert.Equal(
            ["READY=1", "WATCHDOG=1", "WATCHDOG=1", "STOPPING=1"],
            [await HearAsync(), await HearAsync(), await HearAsync(), await HearAsync()]);
    }

    [SkippableFact]
    public async Task ALooseCableIsLoggedOnceWithACount()
    {
        using var vehicle = await LiveVehicle.StartAsync(LiveVehicle.Driving("dwm1001", "dwm1001"));
        for (var i = 0; i < 3; i++)
        {
            await ConnectedAsync(true);
            vehicle.Rig.Tags[0].Unplug();
            await ConnectedAsync(false);
            vehicle.Rig.Tags[0].Replug();
        }

        var log = (await vehicle.Daemon.StopAsync()).Error.Split('\n');

        Assert.Collection(
            log.Where(line => line.Contains("the device is gone")),
            first => Assert.DoesNotContain("repeated", first),
            summary => Assert.EndsWith("(repeated 2 times)", summary));

        Task ConnectedAsync(bool wanted)
        {
            var now = DateTimeOffset.UtcNow;
            return vehicle.Subscriber.StatusAsync(
                status => status.Json.TryGetProperty("tags", out var tags) && tags.GetArrayLength() > 0
                    && status.Timestamp > now && tags[0].GetProperty("connected").GetBoolean() == wanted,
                "the status follows the cable");
        }
    }

    [SkippableFact]
    public async Task EachLineOfTheJournalHasItsPriority()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        Start(broker, AsJournal);
        await subscriber.StatusAsync(status => status.Text.Contains("no such port"), "the ports are missed");
        await StopAsync();

        var lines = await LogAsync();
        Assert.All(lines, line => Assert.Matches("^<[46]>", line));
        Assert.Contains(lines, line => line.StartsWith("<4>Tag ", StringComparison.Ordinal));
        Assert.Contains("<6>Stopped", lines);
    }

    [SkippableFact]
    public async Task ABadConfigurationIsAnErrorInTheJournalAndNeverReady()
    {
        using var stoppedBroker = new Mosquitto();
        Start(stoppedBroker, $"{AsJournal} NOTIFY_SOCKET='{Listen()}' AGVEDGE_RANGING__SIGMA=-1 AGVEDGE_RANGING__EPOCH=-1");

        var lines = await LogAsync();
        await daemon.WaitForExitAsync();

        Assert.Equal((2, 0), (daemon.ExitCode, systemd.Available));
        Assert.InRange(lines.Length, 2, 4);
        Assert.All(lines, line => Assert.StartsWith("<3>", line));
    }

    [SkippableFact]
    public async Task AFullLogAFullSocketAndAFrozenBrokerHoldUpNeitherPosesNorTheStop()
    {
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        var address = Listen();
        using var filler = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
        filler.Connect(new UnixDomainSocketEndPoint(address));
        while (filler.Send(new byte[1], SocketFlags.None, out _) > 0)
        {
        }

        // dd opens the pipe anew, so that only its own writes do not block, and stops when the pipe is full.
        Start(
            broker, $"exec 3>&2; dd if=/dev/zero of=/proc/$$/fd/3 oflag=nonblock bs=1 2>/dev/null; export NOTIFY_SOCKET='{address}' WATCHDOG_USEC=100000");
        await subscriber.PosesAfterAsync(await subscriber.PoseAsync(_ => true, "a pose has come"), 10);
        broker.Freeze();
        await StopAsync();

        Assert.Equal("", (await daemon.StandardError.ReadToEndAsync()).Trim('\0'));
    }

    private string Listen(bool abstractName = false)
    {
        var path = folder.Files["notify"];
        systemd.Bind(new UnixDomainSocketEndPoint(abstractName ? $"\0{path}" : path));
        return abstractName ? $"@{path}" : path;
    }

    /// <param name="preparation">Shell commands that run first, in the same process.</param>
    private void Start(Mosquitto broker, string preparation)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "systemd is Linux's.");
        string[] command =
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "agv-edge.dll"),
            "run", "--config", folder.Write(ConfigurationFolder.Minimal),
        ];
        daemon = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", $"{preparation}; exec \"$@\"", "sh", .. command])
        {
            RedirectStandardError = true,
            Environment = { ["AGVEDGE_MQTT__PORT"] = $"{broker.Port}" },
        });
    }

    private async Task<string> HearAsync()
    {
        using var patience = new CancellationTokenSource(Patience);
        var buffer = new byte[256];
        return Encoding.ASCII.GetString(buffer, 0, await systemd.ReceiveAsync(buffer, patience.Token));
    }

    private async Task<string[]> LogAsync() =>
        (await daemon.StandardError.ReadToEndAsync().WaitAsync(Patience)).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private async Task StopAsync()
    {
        Signals.Send("TERM", daemon.Id);
        await daemon.WaitForExitAsync().WaitAsync(StopLimit);
        Assert.Equal(0, daemon.ExitCode);
    }
}
