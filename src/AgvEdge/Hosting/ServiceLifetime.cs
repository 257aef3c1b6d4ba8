using System.Globalization;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;

namespace AgvEdge.Hosting;

/// <summary>
/// Tells systemd that the daemon is ready, alive and stopping, whenever <c>NOTIFY_SOCKET</c> is set. The framework's own
/// lifetime first looks for systemd as the parent process, which the unit's sandbox hides. Signals are left to the command
/// line, which cancels the daemon's token.
/// </summary>
/// <param name="lastTurn">When the processing loop last went round. A missing tag or broker is not a hang.</param>
internal sealed class ServiceLifetime(IHostApplicationLifetime application, Func<double> lastTurn, ILogger log) : IHostLifetime
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(0.1);

    private readonly SystemdNotifier notifier = new();
    private Task reporting = Task.CompletedTask;
    private bool complained;

    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        if (notifier.IsEnabled)
        {
            // A thread of its own, because a notification blocks while the socket is full.
            application.ApplicationStarted.Register(() => reporting = Task.Factory.StartNew(
                Report, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAny(reporting, Task.Delay(FarewellTime, CancellationToken.None));

    private static TimeSpan WatchdogPeriod() =>
        ulong.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out var limit)
            && limit > 0
            ? TimeSpan.FromMilliseconds(Math.Clamp(limit / 2000.0, 1, int.MaxValue))
            : Timeout.InfiniteTimeSpan;

    private void Report()
    {
        Thread.CurrentThread.Name = "systemd";
        var (period, turnSeen) = (WatchdogPeriod(), lastTurn());
        Notify(ServiceState.Ready);
        while (!application.ApplicationStopping.WaitHandle.WaitOne(period))
        {
            if (lastTurn() is var turn && turn != turnSeen)
            {
                turnSeen = turn;
                Notify(Alive);
            }
        }

        Notify(ServiceState.Stopping);
    }

    private void Notify(ServiceState state)
    {
        try
        {
            notifier.Notify(state);
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException)
        {
            if (!complained)
            {
                complained = true;
                log.Warning("systemd cannot be notified: {Cause}. Check NOTIFY_SOCKET", fault.Message);
            }
        }
    }
}
