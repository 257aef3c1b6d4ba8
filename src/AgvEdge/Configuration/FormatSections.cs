using AgvEdge.Configuration.Schema;
using AgvEdge.Mqtt.Formats;
using static AgvEdge.Configuration.Schema.Shapes;

namespace AgvEdge.Configuration;

/// <summary>The sections that turn on other systems' messages beside our own.</summary>
internal static class FormatSections
{
    private static Shape<string> Level => Text("a name of A-Z a-z 0-9 _ . : -", Settings.MaxIdLength, IsVdaName);

    public static Section<EdgeConfiguration> AddFormats(this Section<EdgeConfiguration> root) => root
        .Add(
            "vda5050", Vda5050().OrOff(), "Also publishes VDA 5050 `visualization`; off when absent.",
            c => c.Vda5050, (c, v) => c with { Vda5050 = v })
        .Add(
            "ros", Ros().OrOff(), "Also publishes each ok pose as a ROS `PoseWithCovarianceStamped` in JSON; off when absent.",
            c => c.Ros, (c, v) => c with { Ros = v });

    public static IEnumerable<IPoseFormat> CreateFormats(this EdgeConfiguration configuration)
    {
        // ROS first: a filter steers by it, whereas visualization is for displays.
        if (configuration.Ros is { } ros)
        {
            yield return new RosPose(ros);
        }

        if (configuration.Vda5050 is { } vda)
        {
            yield return new Vda5050Visualization(vda, configuration.VehicleId);
        }
    }

    public static void Check(EdgeConfiguration configuration, Findings findings)
    {
        if (configuration.Vda5050 is not { } vda || !findings.IsSound("vehicle.id"))
        {
            return;
        }

        var serialNumber = vda.SerialNumberOf(configuration.VehicleId);
        if (!IsVdaName(serialNumber))
        {
            findings.Mistake("vda5050", "vehicle.id has letters that VDA 5050 does not allow. Set vda5050.serialNumber.");
        }
        else if (serialNumber == configuration.VehicleId)
        {
            findings.Warn(
                "vda5050.serialNumber",
                "it is the vehicle's id. If the vehicle's controller publishes under the same manufacturer and serial number, "
                + "their messages mix: choose another.");
        }
    }

    private static Section<Vda5050Settings> Vda5050() => new Section<Vda5050Settings>(new())
        .Add("interfaceName", Level, "The topic's first level.", s => s.InterfaceName, (s, v) => s with { InterfaceName = v })
        .Add("manufacturer", Level, "In the topic and the header.", s => s.Manufacturer, (s, v) => s with { Manufacturer = v })
        .Add(
            "serialNumber", Level.OrNull(),
            "In the topic and the header; `vehicle.id` followed by `-uwb` if not given. Not the one that the controller uses.",
            s => s.SerialNumber, (s, v) => s with { SerialNumber = v })
        .Add(
            "version", Choice(["2.0.0", "2.1.0"], version => version), "In the header; the message is otherwise the same.",
            s => s.Version, (s, v) => s with { Version = v });

    private static Section<RosSettings> Ros() => new Section<RosSettings>(new())
        .Add("frameId", Text("a name", 256), "What ROS calls the site frame.", s => s.FrameId, (s, v) => s with { FrameId = v });

    private static bool IsVdaName(string name) => name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or ':' or '-');
}
