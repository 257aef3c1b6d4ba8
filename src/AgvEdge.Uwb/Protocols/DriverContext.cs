namespace AgvEdge.Uwb.Protocols;

/// <summary>What a driver is built from.</summary>
/// <param name="AnchorAddresses">The site's anchors, from <see cref="Protocol.AddressesOf"/>.</param>
/// <param name="Radio">One for all the tags of a vehicle.</param>
internal sealed record DriverContext(ITagHost Host, TagSettings Settings, IReadOnlyList<int> AnchorAddresses, RadioTurn Radio);
