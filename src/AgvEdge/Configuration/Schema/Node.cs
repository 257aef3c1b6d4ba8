namespace AgvEdge.Configuration.Schema;

internal enum NodeKind
{
    Null,
    Section,
    List,

    /// <summary>Text, a number, true or false. The setting decides which, as it must for an environment variable.</summary>
    Scalar,
}

/// <summary>A value as the user wrote it. Unlike the framework's JSON trees it keeps its place, and repeated keys.</summary>
/// <param name="Place">The file and line, or the environment variable.</param>
internal sealed record Node(NodeKind Kind, string Place, string Text = "")
{
    /// <summary>The name under which a section holds this value.</summary>
    public string Key { get; init; } = "";

    public List<Node> Children { get; } = [];

    public bool HasKey(string key) => Key.Equals(key, StringComparison.OrdinalIgnoreCase);
}
