using System.Text.Json.Nodes;
using AgvEdge.Analysis.Csv;

namespace AgvEdge.Configuration.Schema;

/// <summary>What a value may look like. Reading, printing, the JSON Schema and the reference all follow from it.</summary>
internal abstract class Shape
{
    /// <summary>Completes "Write ...", as in "a number from 0 to 1".</summary>
    public abstract string Expectation { get; }

    public abstract JsonObject ToJsonSchema();

    /// <summary>Every setting inside a value of this shape, by its path.</summary>
    public virtual IEnumerable<(string Path, Setting Setting)> Descendants(string path) => [];
}

internal abstract class Shape<T> : Shape
{
    /// <summary>The value of <paramref name="node"/>; after a mistake, <paramref name="fallback"/>.</summary>
    public abstract T Read(Node node, T fallback, Position at);

    /// <summary>Null for a value that is not set.</summary>
    public abstract JsonNode? Write(T value);

    protected T Refuse(Node node, T fallback, Position at)
    {
        var found = node.Kind switch
        {
            NodeKind.Section => "a section in braces",
            NodeKind.List => "a list",
            NodeKind.Null => "null",
            _ => at.Secret ? "this value" : UserText.Quote(node.Text),
        };
        at.Findings.Mistake(node.Place, at.Path, $"{found} will not do.{Hint(node)} Write {Expectation}.");
        return fallback;
    }

    protected virtual string Hint(Node node) => "";
}

/// <summary>Where in a configuration the reading has got to.</summary>
/// <param name="Secret">Whether the value there must not be quoted.</param>
internal readonly record struct Position(Findings Findings, string Path = "", bool Secret = false);
