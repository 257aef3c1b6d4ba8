using System.Net;
using AgvEdge.Configuration.Schema;
using AgvEdge.Localization;
using AgvEdge.Web;
using Serilog.Events;
using static AgvEdge.Configuration.Schema.Shapes;

namespace AgvEdge.Configuration;

/// <summary>
/// Every setting of the configuration file: key, type, range, meaning and the property that it sets. To add one, add its
/// property and an entry here; a test then prints the row that docs/configuration.md lacks.
/// </summary>
internal static class Settings
{
    public const int MaxIdLength = 64;

    public static Section<EdgeConfiguration> Root { get; } = new Section<EdgeConfiguration>(new())
        .Group("vehicle", "The vehicle.", Vehicle())
        .Group("site", "The site.", Site())
        .Add(
            "tags", List(TagSection.Shape, TagSection.Shape.Blank, Localizer.MaxTags), "The tags on the vehicle, at least two.",
            c => c.Tags, (c, v) => c with { Tags = v }, required: true)
        .Group("ranging", "The ranges.", Ranging())
        .Group("localizer", "How poses are made and judged.", Localizing())
        .Add("mqtt", MqttSection.Shape, "The broker.", c => c.Mqtt, (c, v) => c with { Mqtt = v })
        .Add(
            "web", Web().OrOff(), "Serves the live page, `/metrics` and `/healthz`; off when absent.", c => c.Web,
            (c, v) => c with { Web = v })
        .Add(
            "capture", Capture().OrOff(), "Records the ports' bytes for `replay`; off when absent.",
            c => c.Capture, (c, v) => c with { Capture = v })
        .AddFormats()
        .Group("log", "The log, on standard error.", Log());

    public static Shape<int> TcpPort => Whole(1, IPEndPoint.MaxPort);

    private static Section<EdgeConfiguration> Vehicle() => new Section<EdgeConfiguration>(new())
        .Add(
            "id", Text("a name fit for an MQTT topic: letters, digits and _ . : -", MaxIdLength, IsTopicLevel),
            "Names the vehicle's topics; unique on the broker.",
            c => c.VehicleId, (c, v) => c with { VehicleId = v }, required: true)
        .Add(
            "mode", Choice<PoseMode>(), "Solve for x, y and yaw of a level vehicle, or for all six.",
            c => c.Localizer.Mode, (c, v) => c with { Localizer = c.Localizer with { Mode = v } })
        .Add(
            "height", Number(-10_000, 10_000),
            "In planar mode, the z of the vehicle frame's origin in the site frame, in metres.",
            c => c.Localizer.Height, (c, v) => c with { Localizer = c.Localizer with { Height = v } })
        .Add(
            "drive", Choice<Drive>(), "Whether the vehicle can move sideways; a wheeled one has its origin on the fixed axle.",
            c => c.Localizer.Drive, (c, v) => c with { Localizer = c.Localizer with { Drive = v } });

    private static Section<EdgeConfiguration> Site() => new Section<EdgeConfiguration>(new())
        .Add(
            "mapId", Text("a name", 256), "Sent with every pose, to say which map it is on.",
            c => c.MapId, (c, v) => c with { MapId = v })
        .Add(
            "anchors", FilePath("the path of a CSV file with the columns id, x, y, z").OrNull(),
            "The anchors' positions in the site frame, in metres.",
            c => c.AnchorsPath, (c, v) => c with { AnchorsPath = v }, required: true);

    private static Section<EdgeConfiguration> Ranging() => new Section<EdgeConfiguration>(new())
        .Add(
            "sigma", Number(0.001, 10), "The standard deviation of a range, in metres. Leave it out to take the calibration's.",
            c => c.Localizer.Sigma, (c, v) => c with { Localizer = c.Localizer with { Sigma = v } })
        .Add(
            "lastingBias", Number(0, 10).OrNull(),
            "The standard deviation of the part of a range's error that averaging does not remove, in metres; if not given, the calibration's or else half of sigma.",
            c => c.Localizer.LastingBias, (c, v) => c with { Localizer = c.Localizer with { LastingBias = v } })
        .Add(
            "calibration", FilePath("the path of a file from `calibrate`").OrNull(), "Corrects the ranges.",
            c => c.CalibrationPath, (c, v) => c with { CalibrationPath = v })
        .Add(
            "epoch", Number(0.001, 10), "The longest that an epoch stays open, in seconds; about the tags' period.",
            c => c.EpochSeconds, (c, v) => c with { EpochSeconds = v });

    // Plain processing is not offered: it calls every pose ok.
    private static Section<EdgeConfiguration> Localizing() => new Section<EdgeConfiguration>(new())
        .Add(
            "processing", Choice([Processing.Tracked, Processing.Snapshot], choice => $"{choice}".ToLowerInvariant()),
            "Keep a track through time, or solve each epoch alone.",
            c => c.Localizer.Processing, (c, v) => c with { Localizer = c.Localizer with { Processing = v } })
        .Add(
            "alertLimit", Number(0.01, 1000),
            "No pose is ok whose horizontal bound is above this, in metres.",
            c => c.Localizer.AlertLimit, (c, v) => c with { Localizer = c.Localizer with { AlertLimit = v } })
        .Add(
            "yawAlertLimit", Number(0.001, 3.2),
            "No pose is ok whose heading bound is above this, in radians.",
            c => c.Localizer.YawAlertLimit, (c, v) => c with { Localizer = c.Localizer with { YawAlertLimit = v } })
        .Add(
            "maxCoast", Number(0, 10),
            "The longest gap in the ranges that a track coasts through, in seconds.",
            c => c.Localizer.MaxCoast, (c, v) => c with { Localizer = c.Localizer with { MaxCoast = v } });

    private static Section<WebSettings> Web() => new Section<WebSettings>(new())
        .Add(
            "address", Text("an IP address of this computer, or 0.0.0.0 for all", MaxIdLength, WebSettings.IsAddress),
            "Where the page listens. It has no login: whoever can reach this address can watch.",
            w => w.Address, (w, v) => w with { Address = v })
        .Add("port", TcpPort, "The page's TCP port.", w => w.Port, (w, v) => w with { Port = v });

    private static Section<CaptureSettings> Capture() => new Section<CaptureSettings>(new())
        .Add(
            "folder", FilePath("the path of a folder"), "Where captures are written.",
            c => c.Folder, (c, v) => c with { Folder = v }, required: true)
        .Add(
            "maxMegabytes", Number(0.05, 1_000_000), "The most that all the captures in the folder take; the oldest are deleted.",
            c => c.MaxMegabytes, (c, v) => c with { MaxMegabytes = v });

    private static Section<EdgeConfiguration> Log() => new Section<EdgeConfiguration>(new())
        .Add(
            "level", Choice<LogEventLevel>(), "The least grave that is logged.",
            c => c.LogLevel, (c, v) => c with { LogLevel = v });

    // The characters of VDA 5050's serialNumber, with the letters of any script. That leaves out MQTT's / + # and $.
    public static bool IsTopicLevel(string id) => id.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or ':' or '-');
}
