using System.Net;
using AgvEdge.Configuration;
using AgvEdge.Mqtt;
using Microsoft.AspNetCore.Http;

namespace AgvEdge.Web;

/// <summary>Decides what each request gets.</summary>
internal sealed class WebRoutes(EdgeConfiguration configuration, LiveBoard board, PosePublisher publisher, Backdrop? backdrop)
{
    private const string Policy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

    private readonly PageData data = new(configuration, board, publisher, backdrop);

    public Viewers Viewers { get; } = new();

    /// <param name="onLoopback">Whether the server listens there only.</param>
    public async Task AnswerAsync(HttpContext context, bool onLoopback)
    {
        var (reply, response) = (Choose(context, onLoopback), context.Response);
        (response.StatusCode, response.ContentType, response.ContentLength) =
            (reply.Status, reply.ContentType, reply.Body.Length);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await response.Body.WriteAsync(reply.Body);
        }
    }

    // A web site can point its own name at 127.0.0.1, and then read whatever answers to that name. The port is not compared,
    // because a tunnel changes it. Only HTTP/1.0 may give no name, and no browser speaks it.
    private static bool IsLocal(string host) =>
        host.Length == 0
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private Reply Choose(HttpContext context, bool onLoopback)
    {
        var request = context.Request;

        // The header as it came: the framework's own property decodes international names, and throws on a broken one.
        if (onLoopback && !IsLocal(new HostString(request.Headers.Host.ToString()).Host))
        {
            return Reply.Text(
                403, "This page answers only to localhost and loopback addresses. Use one of those, or set web.address.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            context.Response.Headers.Allow = "GET, HEAD";
            return Reply.Text(405, "Everything here is read-only.");
        }

        return request.Path.Value switch
        {
            "/healthz" => HealthCheck.Of(board, configuration.EpochSeconds),
            "/metrics" => Metrics.Of(configuration, board, publisher),
            "/site.json" => ForViewer(context, data.Site),
            "/live.json" => ForViewer(context, data.Live),
            "/health.json" => ForViewer(context, data.Health),
            var path => PageFiles.Find(path ?? "") ?? Reply.Text(404, "There is no such page. Try /, /metrics or /healthz."),
        };
    }

    private Reply ForViewer(HttpContext context, Func<Reply> reply)
    {
        if (Viewers.Admit(context.Connection.Id))
        {
            return reply();
        }

        context.Response.Headers.Connection = "close";
        return Reply.Text(503, "There are too many viewers. Close the page somewhere else.");
    }
}
