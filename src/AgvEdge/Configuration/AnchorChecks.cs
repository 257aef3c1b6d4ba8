using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration.Schema;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Configuration;

/// <summary>Checks that the anchor list and the tags speak of the same anchors.</summary>
internal static class AnchorChecks
{
    private const string Path = "site.anchors";
    private const int MaxListed = 8;

    public static string Naming(Protocol protocol) => protocol.HexAnchorIds
        ? $"For {protocol.Name}, write an anchor's id as its four hex digits, such as CD37."
        : $"For {protocol.Name}, write an anchor's id as its number in decimal, such as 3.";

    public static void Run(EdgeConfiguration configuration, Findings findings)
    {
        var ids = configuration.Anchors.Select(anchor => anchor.Id).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var protocols = configuration.Tags.Select(tag => tag.Settings.Protocol).OfType<Protocol>().Distinct().ToList();
        if (ids.Count == 0 || protocols.Count == 0)
        {
            return;
        }

        if (findings.IsSound("vehicle.height")
            && Layout.HeightMistake(configuration.Anchors, configuration.Localizer) is { } mistake)
        {
            findings.Mistake(Path, mistake);
        }

        CheckNames(ids, protocols, findings);
        CheckDelays(configuration, ids, findings);
        foreach (var protocol in protocols)
        {
            foreach (var same in ids.GroupBy(id => AddressOf(protocol, id)).Where(same => same.Key != null && same.Count() > 1))
            {
                findings.Mistake(Path, $"{List(same)} are one anchor to {protocol.Name}. Keep one of them.");
            }
        }
    }

    private static void CheckNames(List<string> ids, List<Protocol> protocols, Findings findings)
    {
        if (protocols.Find(protocol => protocol.AddressesOf(ids).Length == 0) is { } deaf)
        {
            findings.Mistake(Path, $"{deaf.Name} can name none of the anchors {List(ids)}. {Naming(deaf)}");
            return;
        }

        // A list shared with other vehicles may hold anchors of another make, but an id of no make at all is a slip.
        var foreign = ids.Where(id => protocols.All(protocol => AddressOf(protocol, id) is null))
            .ToLookup(id => Protocol.All.Any(protocol => AddressOf(protocol, id) != null));
        var cure = string.Join(' ', protocols.Select(Naming));
        if (foreign[false].Any())
        {
            findings.Mistake(Path, $"no tag can name {List(foreign[false])}. {cure}");
        }

        if (foreign[true].Any())
        {
            findings.Warn(Path, $"no tag of this vehicle can name {List(foreign[true])}. {cure}");
        }
    }

    private static void CheckDelays(EdgeConfiguration configuration, List<string> ids, Findings findings)
    {
        foreach (var (index, (tag, _)) in configuration.Tags.Index().Where(t => t.Item.Settings.Protocol != null))
        {
            if (tag.Twr.AnchorAntennaDelays.Keys.Except(tag.Protocol.AddressesOf(ids)).ToList() is [_, ..] unknown)
            {
                findings.Mistake(
                    $"tags[{index}].twr.anchorAntennaDelays",
                    $"the anchor list lacks {List(unknown.Select(tag.Protocol.AnchorId))}. Correct the id, or add the anchor.");
            }
        }
    }

    private static int? AddressOf(Protocol protocol, string id) =>
        protocol.TryParseAnchorId(id, out var address) ? address : null;

    private static string List(IEnumerable<string> ids) =>
        string.Join(", ", ids.Take(MaxListed).Select(id => UserText.Quote(id)))
        + (ids.Count() - MaxListed is > 0 and var more ? $" and {more} more" : "");
}
