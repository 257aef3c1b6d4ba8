using System.Net;
using System.Net.Sockets;
using AgvEdge.Configuration;
using AgvEdge.Mqtt;
using AgvEdge.Uwb.Links;
using Serilog;

namespace AgvEdge.Web;

/// <summary>The daemon's worker for the page, /metrics and /healthz. Whatever befalls it, the poses go on.</summary>
internal sealed class LivePage(EdgeConfiguration configuration, WebSettings settings, PosePublisher publisher, ILogger log)
{
    private const double LongestHeadStart = 2;

    private static readonly TimeSpan PollPeriod = TimeSpan.FromSeconds(0.05);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(1);

    public LiveBoard Board { get; } = new(configuration, () => MonotonicClock.Now);

    /// <summary>A socket that is open already; null opens the configured one.</summary>
    public Socket? Listener { get; init; }

    public Backdrop? Backdrop { get; init; }

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            using var listener = Listener ?? await ListenAsync(settings.EndPoint, stop);
            log.Information("The live page is at {Url}", WebPort.UrlOf(listener));
            await YieldToFirstPoseAsync(stop);
            await WebServer.RunAsync(listener, new(configuration, Board, publisher, Backdrop), log, stop);
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            log.Error(fault, "The live page has stopped; the poses go on. Please report it");
        }
    }

    // Starting the server takes processor time. With the broker away there is no pose to wait for, and the page must say so.
    private async Task YieldToFirstPoseAsync(CancellationToken stop)
    {
        var limit = MonotonicClock.Now + LongestHeadStart;
        do
        {
            await Task.Delay(PollPeriod, stop);
        }
        while (MonotonicClock.Now < limit && !(publisher.IsConnected && Board.Read((epoch, _) => epoch.Ranges.Length > 0)));
    }

    // It keeps trying, because at boot an address may come later than the daemon.
    private async Task<Socket> ListenAsync(IPEndPoint place, CancellationToken stop)
    {
        SocketError? logged = null;
        while (true)
        {
            try
            {
                return WebPort.Open(place);
            }
            catch (SocketException fault)
            {
                if (logged != fault.SocketErrorCode)
                {
                    logged = fault.SocketErrorCode;
                    log.Warning(
                        "The live page cannot listen on {Place}: {Cause}. The poses go on. Trying again; {Cure}",
                        place.ToString(), fault.Message, WebPort.Cure(fault));
                }
            }

            await Task.Delay(RetryPeriod, stop);
        }
    }
}
