using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace AgvEdge.Web;

/// <summary>Kestrel on one socket, within fixed limits.</summary>
internal static class WebServer
{
    private const int MaxConnections = 4 * Viewers.Max;
    private const int MaxRequestBytes = 32 * 1024;
    private const int RequestsPerSecond = 200;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(0.2);

    public static async Task RunAsync(Socket listener, WebRoutes routes, ILogger log, CancellationToken stop)
    {
        // Requests beyond the rate wait their turn, so that a script in a loop cannot take the processor from the poses.
        using var pace = new TokenBucketRateLimiter(new()
        {
            TokenLimit = RequestsPerSecond,
            TokensPerPeriod = RequestsPerSecond / 10,
            ReplenishmentPeriod = TimeSpan.FromSeconds(0.1),
            QueueLimit = MaxConnections,
        });
        var place = (IPEndPoint)listener.LocalEndPoint!;
        await using var server = Build(listener, place, routes.Viewers);
        server.Run(async context =>
        {
            try
            {
                using var turn = await pace.AcquireAsync(1, context.RequestAborted);
                await routes.AnswerAsync(context, IPAddress.IsLoopback(place.Address));
            }
            catch (Exception fault) when (fault is not (OperationCanceledException or IOException))
            {
                log.Error("The live page failed to answer: {Cause}. Please report it", fault.Message);
                throw;
            }
        });
        await server.StartAsync(CancellationToken.None);
        await server.WaitForShutdownAsync(stop);
    }

    private static WebApplication Build(Socket listener, IPEndPoint place, Viewers viewers)
    {
        // Empty, so that no environment variable or appsettings.json adds a listener.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSingleton<IHostLifetime>(new NoSignals())
            .Configure<HostOptions>(options => options.ShutdownTimeout = StopTime);
        builder.WebHost
            .UseKestrelCore()
            .UseSockets(sockets =>
                (sockets.CreateBoundListenSocket, sockets.MaxReadBufferSize) = (_ => listener, 2 * MaxRequestBytes))
            .ConfigureKestrel(kestrel => Configure(kestrel, place, viewers));
        return builder.Build();
    }

    private static void Configure(KestrelServerOptions kestrel, IPEndPoint place, Viewers viewers)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = MaxConnections;
        kestrel.Limits.MaxRequestHeadersTotalSize = MaxRequestBytes;
        kestrel.Limits.MaxRequestBodySize = 0;
        kestrel.Limits.KeepAliveTimeout = kestrel.Limits.RequestHeadersTimeout = IdleLimit;
        kestrel.Listen(place, endpoint =>
        {
            endpoint.Protocols = HttpProtocols.Http1;
            endpoint.Use(next => async connection =>
            {
                try
                {
                    await next(connection);
                }
                finally
                {
                    viewers.Leave(connection.ConnectionId);
                }
            });
        });
    }

    /// <summary>The default lifetime would take Ctrl+C and SIGTERM, which are the command line's.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
