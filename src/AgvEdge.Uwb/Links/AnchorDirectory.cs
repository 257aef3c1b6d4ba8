using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Finds an anchor in the site's list by the address that a protocol gives it.</summary>
internal sealed class AnchorDirectory
{
    // Noise on a line without checksums can invent any number of addresses.
    private const int MostNamed = 64;

    private readonly Dictionary<int, int> indexes = [];
    private readonly HashSet<int> strangers = new(MostNamed);
    private readonly Protocol protocol;
    private readonly ILinkLog log;

    public AnchorDirectory(Protocol protocol, IReadOnlyList<string> anchorIds, ILinkLog log)
    {
        (this.protocol, this.log) = (protocol, log);
        for (var i = 0; i < anchorIds.Count; i++)
        {
            if (protocol.TryParseAnchorId(anchorIds[i], out var address))
            {
                indexes.TryAdd(address, i);
            }
        }
    }

    public bool TryFind(int address, out int index)
    {
        if (indexes.TryGetValue(address, out index))
        {
            return true;
        }

        if (strangers.Count < MostNamed && strangers.Add(address))
        {
            log.Warn(
                $"Anchor {protocol.AnchorId(address)} is heard but is not in the anchor list, so its ranges are not used: add it, or correct its id.");
        }

        return false;
    }
}
