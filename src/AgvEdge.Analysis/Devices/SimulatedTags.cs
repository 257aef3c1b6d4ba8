using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>The stand-in of each protocol.</summary>
internal static class SimulatedTags
{
    public static ISimulatedTag Create(Protocol protocol, SimulatedTagSettings settings, ITagSurroundings surroundings) =>
        protocol.Name switch
        {
            _ => throw new ArgumentException($"No stand-in speaks {protocol.Name}.", nameof(protocol)),
        };
}
