using System.Net;
using System.Net.Sockets;
using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Hosting;
using AgvEdge.Mqtt;
using AgvEdge.Uwb.Protocols;
using AgvEdge.Web;
using Serilog.Events;

namespace AgvEdge.Demo;

/// <summary>The real daemon between simulated tags and an embedded broker, watched by a subscriber.</summary>
internal static class DemoDrive
{
    private const double Speed = 1.4;
    private const double Sigma = 0.1;
    private const double LostShare = 0.05;
    private const double BlockedShare = 0.05;

    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(30);

    /// <param name="duration">Counted from the first pose, so that a slow machine shows as much as a fast one.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(TimeSpan duration, int? mqttPort, int? webPort, CancellationToken interrupt)
    {
        var topics = new Topics(DemoVehicle.Id);
        await using var broker = await EmbeddedBroker.StartAsync(mqttPort);
        using var page = OpenWebPort(webPort);
        using var feed = new PoseFeed();
        await feed.SubscribeAsync(broker.Settings, topics);

        var protocol = Protocol.Find("dwm1001")!;
        using var rig =
            new TagRig(new([protocol, protocol, protocol], Routes.Loop(Speed), new(seed: 1, Sigma, LostShare, BlockedShare)));
        Introduce(rig, broker.Settings, topics, duration, WebPort.UrlOf(page));

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        stop.CancelAfter(StartLimit);
        var configuration = DemoVehicle.Configure(rig, broker.Settings) with { LogLevel = LogEventLevel.Warning, Web = new() };
        var daemon = new Daemon(configuration, rig.Open) { WebListener = page, Backdrop = new(Warehouse.Shelves, rig.TruthAt) }
            .RunAsync(stop.Token);
        var report = new DemoReport(Console.Out, rig.TruthAt);
        await foreach (var message in feed.Until(daemon))
        {
            var hadBegun = report.HasBegun;
            report.Add(message);
            if (report.HasBegun && !hadBegun)
            {
                stop.CancelAfter(duration);
            }
        }

        report.Finish();
        if (!report.HasBegun && !interrupt.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync("The vehicle was not located. The log above should say why.");
            return Math.Max(1, await daemon);
        }

        return await daemon;
    }

    private static Socket OpenWebPort(int? named)
    {
        try
        {
            return WebPort.Open(new(IPAddress.Loopback, named ?? new WebSettings().Port));
        }
        catch (SocketException fault)
        {
            return named is null
                ? WebPort.Open(new(IPAddress.Loopback, 0))
                : throw new InputException(
                    $"--web-port: cannot listen on port {named}: {fault.Message}. Choose another, or leave the option out.");
        }
    }

    private static void Introduce(TagRig rig, MqttSettings broker, Topics topics, TimeSpan duration, string url) =>
        Console.Error.WriteLine($"""
        A simulated vehicle drives through a warehouse at {Speed} m/s for {duration.TotalSeconds} s. Ctrl+C ends it sooner.
        Its load and the shelves hide most of the {rig.Anchors.Count} anchors.
        Ranges have {Sigma} m of noise; {100 * LostShare} % are lost, and {100 * BlockedShare} % come by a reflection, too long.
        Its DWM1001 tags are on {string.Join(", ", rig.Tags.Select(tag => tag.Settings.Port))}.
        Watch it in a browser:

          {url}

        To see the messages, run this in another terminal:

          mosquitto_sub -h {broker.Host} -p {broker.Port} -t {topics.Pose} -t {topics.Status}

        """);
}
