using System.Text.Json.Nodes;
using AgvEdge.Configuration.Schema;
using AgvEdge.Logging;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Configuration;

/// <summary>A number for each of some anchors, written by id and held by the address that a protocol gives it.</summary>
internal sealed class AnchorMap(Shape<double> number, string protocolName) : Shape<IReadOnlyDictionary<int, double>>
{
    public override string Expectation => $"anchor ids in braces, each with {number.Expectation}";

    private Protocol Protocol => Protocol.Find(protocolName)!;

    public override IReadOnlyDictionary<int, double> Read(Node node, IReadOnlyDictionary<int, double> fallback, Position at)
    {
        if (node.Kind != NodeKind.Section)
        {
            return Refuse(node, fallback, at);
        }

        var map = new Dictionary<int, double>();
        foreach (var child in node.Children.TakeWhile(_ => !at.Findings.IsFull))
        {
            var inner = at with { Path = Findings.Join(at.Path, PlainText.Excerpt(child.Key)) };
            if (!Protocol.TryParseAnchorId(child.Key, out var address))
            {
                at.Findings.Mistake(child.Place, inner.Path, $"not an anchor's id. {AnchorChecks.Naming(Protocol)}");
            }
            else if (!map.TryAdd(address, number.Read(child, 0, inner)))
            {
                at.Findings.Mistake(child.Place, inner.Path, "this anchor is already set. Keep one of the two.");
            }
        }

        return map;
    }

    public override JsonNode? Write(IReadOnlyDictionary<int, double> value) => value.Count == 0
        ? null
        : new JsonObject(value.Select(pair => KeyValuePair.Create(Protocol.AnchorId(pair.Key), number.Write(pair.Value))));

    public override JsonObject ToJsonSchema() => new() { ["type"] = "object", ["additionalProperties"] = number.ToJsonSchema() };
}
