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
            _ => throw new ArgumentException($"No stand-in speaks {protocol.Name}.", nameof(protocol)),
        };
}
