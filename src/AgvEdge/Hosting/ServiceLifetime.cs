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
internal sealed class ServiceLifetime(IHostApplicationLifetime application, Func<double> lastTurn, ILogger log)
    : IHostLifetime, IDisposable
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly SystemdNotifier notifier = new();
    private Timer? watchdog;
    private double turnSeen = double.NaN;
    private bool complained;

    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        application.ApplicationStarted.Register(() => Notify(ServiceState.Ready));
        application.ApplicationStopping.Register(() => Notify(ServiceState.Stopping));
        if (uint.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out var limit)
            && limit > 0)
        {
            var period = TimeSpan.FromMicroseconds(Math.Max(limit / 2, 1000));
            watchdog = new(_ => ReportIfAlive(), null, period, period);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => watchdog?.Dispose();

    private void ReportIfAlive()
    {
        var turn = lastTurn();
        if (Interlocked.Exchange(ref turnSeen, turn) != turn)
        {
            Notify(Alive);
        }
    }

    private void Notify(ServiceState state)
    {
        try
        {
            notifier.Notify(state);
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException)
        {
            if (!Interlocked.Exchange(ref complained, true))
            {
                log.Warning("systemd cannot be notified: {Cause}. Check NOTIFY_SOCKET", fault.Message);
            }
        }
    }
}
