using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Mqtt.Formats;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;
using AgvEdge.Web;
using Serilog.Events;

namespace AgvEdge.Configuration;

/// <summary>All that the daemon needs. The values here are the defaults; <see cref="Settings"/> gives each its key.</summary>
internal sealed record EdgeConfiguration
{
    public string VehicleId { get; init; } = "";

    public string MapId { get; init; } = "site";

    /// <summary>Where <see cref="Anchors"/> came from; null if not from a file.</summary>
    public string? AnchorsPath { get; init; }

    public IReadOnlyList<NamedPoint> Anchors { get; init; } = [];

    public IReadOnlyList<MountedTag> Tags { get; init; } = [];

    public LocalizerOptions Localizer { get; init; } = new();

    public string? CalibrationPath { get; init; }

    /// <summary>The text of the calibration that <see cref="Localizer"/> applies, for captures to hold; empty if none.</summary>
    public string CalibrationText { get; init; } = "";

    public double EpochSeconds { get; init; } = 0.1;

    public MqttSettings Mqtt { get; init; } = new();

    /// <summary>Null when off.</summary>
    public WebSettings? Web { get; init; }

    /// <summary>Null when off.</summary>
    public CaptureSettings? Capture { get; init; }

    /// <summary>Null when off.</summary>
    public Vda5050Settings? Vda5050 { get; init; }

    /// <summary>Null when off.</summary>
    public RosSettings? Ros { get; init; }

    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;

    /// <summary>What the reader found doubtful but not wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<NamedPoint> TagPoints => [.. Tags.Select(tag => new NamedPoint(tag.Settings.Id, tag.Position))];

    public RangePipeline CreatePipeline(IEpochSink sink, ILinkLog log) =>
        new([.. Tags.Select(tag => tag.Settings)], [.. Anchors.Select(anchor => anchor.Id)], EpochSeconds, sink, log);
}

/// <param name="Position">Of its antenna, in the vehicle frame.</param>
internal sealed record MountedTag(TagSettings Settings, Point3 Position);

internal sealed record CaptureSettings
{
    public string Folder { get; init; } = "";

    public double MaxMegabytes { get; init; } = 500;
}
