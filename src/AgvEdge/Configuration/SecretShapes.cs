using System.Text.Json.Nodes;
using AgvEdge.Configuration.Schema;
using AgvEdge.Mqtt;

namespace AgvEdge.Configuration;

/// <summary>Unlike other text, a password keeps the spaces around it.</summary>
internal sealed class PasswordShape : Shape<Password?>
{
    public override string Expectation => $"one line of at most {Password.MaxLength} characters";

    public override Password? Read(Node node, Password? fallback, Position at) =>
        node.Kind == NodeKind.Scalar && Password.Fits(node.Text) ? new(node.Text) : Refuse(node, fallback, at);

    public override JsonNode? Write(Password? value) => null;

    public override JsonObject ToJsonSchema() =>
        new() { ["type"] = "string", ["minLength"] = 1, ["maxLength"] = Password.MaxLength };
}

/// <summary>
/// Does not quote a refused value that looks like a secret in the wrong place: user:password@host, or a pasted key.
/// </summary>
internal sealed class DiscreetShape(Shape<string> inner) : Shape<string>
{
    public override string Expectation => inner.Expectation;

    public override string Read(Node node, string fallback, Position at) =>
        inner.Read(node, fallback, at with { Secret = node.Text.AsSpan().ContainsAny('@', '\n') });

    public override JsonNode? Write(string value) => inner.Write(value);

    public override JsonObject ToJsonSchema() => inner.ToJsonSchema();
}
