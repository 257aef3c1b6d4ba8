using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Replaying;

/// <summary>Puts a configuration into a capture, and takes it out again.</summary>
internal static class DriveCapture
{
    /// <returns>Null if capturing is off.</returns>
    public static CaptureRecorder? Attach(EdgeConfiguration configuration, RangePipeline pipeline, ILinkLog log)
    {
        if (configuration.Capture is not { } settings)
        {
            return null;
        }

        log.Inform($"Capturing into {settings.Folder}.");
        return new(
            pipeline, new CaptureFolder(settings.Folder, (long)(settings.MaxMegabytes * 1e6), HeaderOf(configuration)), log);
    }

    public static CaptureHeader HeaderOf(EdgeConfiguration configuration) => new(
        Guid.NewGuid(),
        0,
        ConfigurationWriter.ToJson(configuration),
        [.. configuration.Anchors.Select(a => (a.Id, a.Position))],
        configuration.CalibrationText);

    public static EdgeConfiguration ConfigurationIn(CaptureHeader header, string name) =>
        ConfigurationReader.Parse(
            header.Configuration, [.. header.Anchors.Select(a => new NamedPoint(a.Id, a.Position))], name, header.Calibration);
}
