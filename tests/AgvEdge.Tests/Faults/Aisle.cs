using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>A stretch of the warehouse in which even a tag that knows only the anchors 0 to 3 can be located.</summary>
internal static class Aisle
{
    private static readonly string[] Around = ["A13", "A14", "A15", "A17", "A16"];

    public static IReadOnlyList<string> AnchorIds { get; } = NumberAnchors();

    public static RigSettings Creeping(IReadOnlyList<Protocol> protocols, double sigma) =>
        new(protocols, new RouteBuilder(18, 14.5, 0.2).Through((28, 14.5)).Build(closed: false), new(seed: 1, sigma))
        {
            AnchorIds = AnchorIds,
        };

    private static string[] NumberAnchors()
    {
        var order = Around.Union(Warehouse.Anchors.Select(anchor => anchor.Id)).ToList();
        return [.. Warehouse.Anchors.Select(anchor => $"{order.IndexOf(anchor.Id)}")];
    }
}
