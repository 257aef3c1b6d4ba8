using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Devices;
using AgvEdge.Demo;
using AgvEdge.Tests.Support;

namespace AgvEdge.Benchmarks;

/// <summary>
/// What surrounds a daemon: a folder, Mosquitto, and <c>mosquitto_sub</c>, which stamps each pose as it arrives and comes back
/// by itself after the broker has died.
/// </summary>
internal sealed class LiveSite : IDisposable
{
    private Process subscriber;
    private Task reading;

    public TempFolder Folder { get; } = new();

    public Mosquitto Broker { get; } = new();

    public static Option<string[]> SettingsOption() => new("--set")
    {
        Description = "One more setting for the daemon, as KEY=VALUE, such as web.port=8080. May be repeated.",
        DefaultValueFactory = _ => [],
    };

    /// <summary>Returns once the subscription stands.</summary>
    /// <param name="onPose">Gets each pose and the time of its arrival, on one thread.</param>
    public async Task ListenAsync(Action<JsonElement, DateTimeOffset> onPose)
    {
        await Broker.StartAsync();
        string[] address = ["-h", "127.0.0.1", "-p", $"{Broker.Port}"];
        await RunAsync("mosquitto_pub", [.. address, "-t", "ready", "-r", "-m", "ready"]);
        subscriber = Process.Start(
            new ProcessStartInfo("mosquitto_sub", [.. address, "-t", "agv/+/pose", "-t", "ready", "-F", "%U %p"])
            {
                RedirectStandardOutput = true,
            });
        await subscriber.StandardOutput.ReadLineAsync();
        reading = Task.Factory.StartNew(
            () => Read(onPose), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>
    /// Writes the rig's configuration and gives its path. The settings reach the daemon through the environment.
    /// </summary>
    public string Configure(TagRig rig, string[] settings)
    {
        foreach (var parts in settings.Select(setting => setting.Split('=', 2)))
        {
            Environment.SetEnvironmentVariable($"AGVEDGE_{parts[0].Replace(".", "__").ToUpperInvariant()}", parts[^1]);
        }

        return Benchmark.WriteConfiguration(Folder, DemoVehicle.Configure(rig, Broker.Settings));
    }

    /// <summary>Returns once the last pose has been handed over.</summary>
    public void StopListening()
    {
        subscriber?.Kill();
        reading?.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        subscriber?.Kill();
        subscriber?.Dispose();
        Broker.Dispose();
        Folder.Dispose();
    }

    private static async Task RunAsync(string program, string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        await process.WaitForExitAsync();
    }

    private void Read(Action<JsonElement, DateTimeOffset> onPose)
    {
        while (subscriber.StandardOutput.ReadLine() is { } line)
        {
            if (line.Split(' ', 2) is [var seconds, ['{', .., '}'] payload])
            {
                using var pose = JsonDocument.Parse(payload);
                var ticks = (long)(decimal.Parse(seconds, CultureInfo.InvariantCulture) * TimeSpan.TicksPerSecond);
                onPose(pose.RootElement, DateTimeOffset.UnixEpoch.AddTicks(ticks));
            }
        }
    }
}
