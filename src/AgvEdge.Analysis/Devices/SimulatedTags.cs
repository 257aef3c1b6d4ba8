using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>The stand-in of each protocol.</summary>
internal static class SimulatedTags
{
    public static ISimulatedTag Create(Protocol protocol, SimulatedTagSettings settings, ITagSurroundings surroundings) =>
        protocol.Name switch
        {
            "dwm1001" => new SimulatedDwm1001(settings, surroundings),
            "dw1000-twr" => new SimulatedDw1000Twr(settings, surroundings),
            "dwm1001-shell" => new SimulatedDwm1001Shell(settings, surroundings),
            "trek" => new SimulatedTrek(settings, surroundings),
            "haoru" => new SimulatedHaoru(settings, surroundings),
            "linktrack" => new SimulatedLinkTrack(settings, surroundings),
            "mauwb" => new SimulatedMaUwb(settings, surroundings),
            "dwm3001" => new SimulatedDwm3001(settings, surroundings),
            _ => throw new ArgumentException($"No stand-in speaks {protocol.Name}.", nameof(protocol)),
        };

    /// <summary>The id that a stand-in with this device id tells its driver; null if its protocol carries none.</summary>
    public static ulong? IdTold(Protocol protocol, ulong deviceId) => protocol.Name switch
    {
        "dwm3001" => null,
        "mauwb" => deviceId % SimulatedMaUwb.TagIds,
        "linktrack" or "trek" or "haoru" => (byte)deviceId,
        _ => deviceId,
    };
}
