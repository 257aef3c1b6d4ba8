using System.Text.Json.Nodes;

namespace AgvEdge.Configuration.Schema;

/// <summary>One key of a section.</summary>
internal abstract class Setting(string name, string description)
{
    public string Name => name;

    public string Description => description;

    public bool Required { get; init; }

    /// <summary>A secret is never printed, quoted in a message or stored.</summary>
    public bool Secret { get; init; }

    public abstract Shape Shape { get; }
}

internal abstract class Setting<TOwner>(string name, string description) : Setting(name, description)
{
    public abstract TOwner Read(Node node, TOwner owner, Position at);

    public abstract JsonNode? Write(TOwner owner);
}

/// <summary>Ties a key to a property of a record. The setting's default is whatever that property holds beforehand.</summary>
internal sealed class Setting<TOwner, TValue>(
    string name, Shape<TValue> shape, string description, Func<TOwner, TValue> get, Func<TOwner, TValue, TOwner> set)
    : Setting<TOwner>(name, description)
{
    public override Shape Shape => shape;

    public override TOwner Read(Node node, TOwner owner, Position at) => set(owner, shape.Read(node, get(owner), at));

    public override JsonNode? Write(TOwner owner) => Secret ? null : shape.Write(get(owner));
}
