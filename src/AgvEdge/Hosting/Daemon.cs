using System.Net.Sockets;
using AgvEdge.Configuration;
using AgvEdge.Logging;
using AgvEdge.Mqtt;
using AgvEdge.Replaying;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;
using AgvEdge.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace AgvEdge.Hosting;

/// <summary>
/// Serial ports in, MQTT out. One thread reads the tags and solves, one talks to the broker, and a timer reports health;
/// the first never waits for the others.
/// </summary>
/// <param name="open">Null opens real serial ports.</param>
/// <param name="sinks">Are given each pose after the publisher.</param>
internal sealed class Daemon(EdgeConfiguration configuration, Func<TagSettings, ITagPort>? open = null, params IPoseSink[] sinks)
{
    // The publisher needs up to a second to say offline. A port that hangs for longer is left behind.
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(1.5);

    /// <inheritdoc cref="LivePage.Listener"/>
    public Socket? WebListener { get; init; }

    public Backdrop? Backdrop { get; init; }

    /// <summary>Runs until stopped, logging on standard error.</summary>
    /// <returns>The exit code: 0 after a stop, 1 after a worker has crashed.</returns>
    public async Task<int> RunAsync(CancellationToken stop)
    {
        using var log = DaemonLog.Create(configuration.LogLevel);
        return await RunAsync(log, stop);
    }

    /// <inheritdoc cref="RunAsync(CancellationToken)"/>
    public async Task<int> RunAsync(ILogger log, CancellationToken stop)
    {
        Announce(log);
        using var publisher = new PosePublisher(configuration.Mqtt, configuration.VehicleId, configuration.MapId, log)
        {
            Formats = [.. configuration.CreateFormats()],
        };
        var monitor = new RangeMonitor(configuration, MonotonicClock.Now, log);
        LivePage[] pages = configuration.Web is { } web
            ? [new(configuration, web, publisher, log) { Listener = WebListener, Backdrop = Backdrop }]
            : [];
        var poses =
            new PoseStage(configuration, [new MqttPoseSink(publisher), monitor, .. pages.Select(page => page.Board), .. sinks]);
        var pipeline = configuration.CreatePipeline(poses, new LinkLog(log));
        var serial = new SerialLoop(pipeline, open);
        var capture = DriveCapture.Attach(configuration, pipeline, new LinkLog(log));
        Worker[] workers = [];
        workers =
        [
            new(stopping => publisher.RunAsync(HasCrashed, stopping)),
            Worker.OnOwnThread("tags", stopping =>
            {
                // Closed after the last pose, and after a crash too: that is when a capture is wanted most.
                using (capture)
                {
                    serial.Run(stopping);
                }
            }),
            new(new StatusReporter(pipeline.Tags, pipeline, monitor, publisher).RunAsync),
            .. pages.Select(page => new Worker(page.RunAsync)),
        ];

        using var host = BuildHost(workers, serial, log);
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(stop);
        if (HasCrashed())
        {
            log.Fatal("Stopped by the fault above. Please report it");
            return 1;
        }

        log.Information("Stopped");
        return 0;

        bool HasCrashed() => workers.Any(worker => worker.Failed);
    }

    private static IHost BuildHost(Worker[] workers, SerialLoop serial, ILogger log)
    {
        // Empty, because the default builder reads settings of its own and watches the working folder.
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSerilog(log)
            .Configure<HostOptions>(options => (options.ShutdownTimeout, options.ServicesStopConcurrently) = (StopTime, true))
            .AddSingleton<IHostLifetime>(services =>
                new ServiceLifetime(services.GetRequiredService<IHostApplicationLifetime>(), () => serial.LastTurn, log));
        foreach (var worker in workers)
        {
            builder.Services.AddSingleton<IHostedService>(_ => worker);
        }

        return builder.Build();
    }

    private void Announce(ILogger log)
    {
        log.Information(
            "Locating {Vehicle} on {Map} with {Tags} tags and {Anchors} anchors",
            configuration.VehicleId, configuration.MapId, configuration.Tags.Count, configuration.Anchors.Count);
        foreach (var warning in configuration.Warnings)
        {
            log.Warning("{Warning}", warning);
        }
    }
}
