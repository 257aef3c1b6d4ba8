using System.Globalization;
using AgvEdge.Analysis.Csv;
using AgvEdge.Logging;

namespace AgvEdge.Configuration.Schema;

/// <summary>Lays environment variables such as <c>AGVEDGE_TAGS__0__PORT</c> over a file's values.</summary>
internal static class Overrides
{
    private const string Prefix = "AGVEDGE_";
    private const string Variable = "environment variable ";

    public static bool IsVariable(string place) => place.StartsWith(Variable, StringComparison.Ordinal);

    /// <param name="sections">The top-level keys.</param>
    public static void Apply(
        Node root, IEnumerable<KeyValuePair<string, string>> environment, IEnumerable<string> sections, Findings findings)
    {
        // In order, so that entries added to a list come after each other.
        foreach (var (name, value) in environment
            .Where(variable => variable.Key.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            .OrderBy(variable => variable.Key, StringComparer.OrdinalIgnoreCase))
        {
            var place = Variable + PlainText.Excerpt(name);
            var keys = name[Prefix.Length..].ToLowerInvariant().Split("__");
            if (keys.Length is > 1 and <= NodeParser.MaxDepth)
            {
                Set(root, keys, new(value.Length == 0 ? NodeKind.Null : NodeKind.Scalar, place, value), findings);
            }
            else if (sections.Any(section => keys[0].StartsWith($"{section}_", StringComparison.OrdinalIgnoreCase)))
            {
                // Not a mistake: scripts and container platforms set variables of their own under a service's name.
                findings.Warnings.Add($"{place}: ignored. Put two underscores between the keys, as in {Prefix}MQTT__PORT.");
            }
        }
    }

    private static void Set(Node parent, ReadOnlySpan<string> keys, Node value, Findings findings)
    {
        var (key, children) = (keys[0], parent.Children);
        var index = parent.Kind == NodeKind.List ? IndexOf(key) : children.FindIndex(child => child.HasKey(key));
        if (parent.Kind == NodeKind.List && (index < 0 || index > children.Count))
        {
            findings.Mistakes.Add(
                $"{value.Place}: {UserText.Quote(key)} is not in the list. Count from 0; {children.Count} adds an entry.");
            return;
        }

        if (index < 0 || index == children.Count)
        {
            index = children.Count;
            children.Add(new(NodeKind.Null, value.Place));
        }

        if (keys.Length == 1)
        {
            children[index] = value with { Key = key };
            return;
        }

        if (children[index].Kind is NodeKind.Null or NodeKind.Scalar)
        {
            children[index] = new(IndexOf(keys[1]) < 0 ? NodeKind.Section : NodeKind.List, value.Place) { Key = key };
        }

        Set(children[index], keys[1..], value, findings);
    }

    private static int IndexOf(string key) =>
        int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var i) ? i : -1;
}
