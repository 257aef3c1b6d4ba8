using AgvEdge.Configuration.Schema;
using AgvEdge.Uwb.Protocols;
using static AgvEdge.Configuration.Schema.Shapes;

namespace AgvEdge.Configuration;

/// <summary>The settings of one entry of <c>tags</c>.</summary>
internal static class TagSection
{
    public const string TwrProtocol = "dw1000-twr";

    // Far more than any vehicle, and far less than one measured in millimetres.
    private const double MaxOffset = 100;

    // The sum of two 16-bit registers; negative where the firmware applies too much.
    private const double MaxDelay = 2 * ushort.MaxValue;

    // The blank's protocol is replaced or else reported as missing, so no configuration that is handed out lacks one.
    public static Section<MountedTag> Shape { get; } = new Section<MountedTag>(new(new("", "", null!), default))
        .Add(
            "id", Text("a name", Settings.MaxIdLength), "Names the tag in the status and the log.",
            t => t.Settings.Id, (t, v) => t with { Settings = t.Settings with { Id = v } }, required: true)
        .Add(
            "x", Number(-MaxOffset, MaxOffset), "Metres from the vehicle frame's origin forward to the antenna.",
            t => t.Position.X, (t, v) => t with { Position = t.Position with { X = v } }, required: true)
        .Add(
            "y", Number(-MaxOffset, MaxOffset), "Metres from the vehicle frame's origin leftward to the antenna.",
            t => t.Position.Y, (t, v) => t with { Position = t.Position with { Y = v } }, required: true)
        .Add(
            "z", Number(-MaxOffset, MaxOffset), "Metres from the vehicle frame's origin up to the antenna.",
            t => t.Position.Z, (t, v) => t with { Position = t.Position with { Z = v } })
        .Add(
            "port", FilePath("a path such as /dev/serial/by-id/..., or COM3 on Windows", IsDeviceName), "The tag's serial port.",
            t => t.Settings.Port, (t, v) => t with { Settings = t.Settings with { Port = v } }, required: true)
        .Add(
            "protocol", Choice(Protocol.All, protocol => protocol.Name), "What the tag speaks.",
            t => t.Settings.Protocol, (t, v) => t with { Settings = t.Settings with { Protocol = v } }, required: true)
        .Add(
            "baud", Whole(300, 12_000_000).OrNull(), "The port's baud rate; the protocol's own when absent.",
            t => t.Settings.Baud ?? t.Settings.Protocol?.DefaultBaud,
            (t, v) => t with { Settings = t.Settings with { Baud = v } })
        .Add(
            "deviceId", Hexadecimal.OrNull(), "When given, a device that says it is another is not used.",
            t => t.Settings.DeviceId, (t, v) => t with { Settings = t.Settings with { DeviceId = v } })
        .Add(
            "updateInterval", Number(0.1, 60).OrNull(),
            "For dwm1001: the seconds between results, in steps of 0.1. Written to the module's flash if that holds another.",
            t => t.Settings.UpdateInterval, (t, v) => t with { Settings = t.Settings with { UpdateInterval = v } })
        .Add(
            "twr", Twr().OrOff(), "For dw1000-twr: how ranges are worked out from time stamps.",
            t => t.Settings.Protocol?.Name == TwrProtocol ? t.Settings.Twr : null,
            (t, v) => t with { Settings = t.Settings with { Twr = v! } });

    /// <summary>Whether a port is a device's bare name, and so not a path from the configuration's folder.</summary>
    public static bool IsDeviceName(string port) =>
        port.StartsWith("COM", StringComparison.OrdinalIgnoreCase) ? port.Length > 3 && port[3..].All(char.IsAsciiDigit)
        : port.StartsWith("tty", StringComparison.Ordinal) && !port.Contains('/');

    private static Section<TwrSettings> Twr() => new Section<TwrSettings>(new())
        .Add(
            "antennaDelay", Number(-MaxDelay, MaxDelay),
            "The tag's transmit plus receive delay in ticks of 15.65 ps, less what its firmware applies.",
            t => t.AntennaDelay, (t, v) => t with { AntennaDelay = v })
        .Add(
            "anchorAntennaDelay", Number(-MaxDelay, MaxDelay), "The same for every anchor that has no delay of its own.",
            t => t.AnchorAntennaDelay, (t, v) => t with { AnchorAntennaDelay = v })
        .Add(
            "anchorAntennaDelays", new AnchorMap(Number(-MaxDelay, MaxDelay), TwrProtocol), "The delays of single anchors.",
            t => t.AnchorAntennaDelays, (t, v) => t with { AnchorAntennaDelays = v })
        .Add(
            "powerBias", Choice<PowerBias>(),
            "Corrects by received power: wide is channel 4 or 7, and the number is the pulse repetition frequency in MHz.",
            t => t.PowerBias, (t, v) => t with { PowerBias = v })
        .Add(
            "speedOfLight", Number(299_000_000, 300_000_000), "In metres a second.",
            t => t.SpeedOfLight, (t, v) => t with { SpeedOfLight = v })
        .Add(
            "anchorsPerRound", Whole(2, TwrSettings.MaxAnchorsPerRound), "The most anchors that one request names.",
            t => t.AnchorsPerRound, (t, v) => t with { AnchorsPerRound = v })
        .Add(
            "replyTimeout", Number(0.005, 5), "The longest that the tag may take to reply, in seconds.",
            t => t.ReplyTimeout, (t, v) => t with { ReplyTimeout = v });
}
