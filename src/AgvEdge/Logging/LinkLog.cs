using AgvEdge.Uwb.Links;
using Serilog;

namespace AgvEdge.Logging;

/// <summary>The messages hold users' text, so they are passed as values and never as templates.</summary>
internal sealed class LinkLog(ILogger log) : ILinkLog
{
    public void Inform(string message) => log.Information("{Message}", message);

    public void Warn(string message) => log.Warning("{Message}", message);
}
