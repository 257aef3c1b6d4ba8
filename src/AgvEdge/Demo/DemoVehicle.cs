using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Demo;

internal static class DemoVehicle
{
    public const string Id = "demo";

    /// <summary>The configuration that locates a rig's vehicle.</summary>
    public static EdgeConfiguration Configure(TagRig rig, MqttSettings broker) => new()
    {
        VehicleId = Id,
        MapId = "warehouse",
        Anchors = rig.Anchors,
        Tags = [.. rig.Tags.Select(tag => new MountedTag(tag.Settings, tag.Position))],
        Localizer = new() { Height = Warehouse.Height, Drive = Drive.Wheeled },
        Mqtt = broker,
    };
}
