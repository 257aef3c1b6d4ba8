using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace AgvEdge.Tests.Integration;

/// <summary>Loads JSON Schemas from files, never from the network, and holds messages against them.</summary>
internal static class Schemas
{
    public static string PathOf(string name) => Path.Combine(Repository.Root, "docs", "schemas", $"{name}.schema.json");

    public static JsonSchema Published(string name) => Load(PathOf(name));

    /// <summary>Consumers must accept new fields, but here a field that the schema does not describe is a failure.</summary>
    public static JsonSchema Load(string path)
    {
        var schema = JsonNode.Parse(File.ReadAllText(path));
        Close(schema);
        var registry = new SchemaRegistry { Fetch = (uri, _) => throw new InvalidOperationException($"{path} needs {uri}.") };
        return JsonSchema.FromText(schema.ToJsonString(), new BuildOptions { SchemaRegistry = registry });
    }

    public static bool Accepts(this JsonSchema schema, JsonElement json) => Evaluate(schema, json).IsValid;

    public static void AssertAccepts(this JsonSchema schema, JsonElement json)
    {
        var result = Evaluate(schema, json);
        var errors = (result.Details ?? []).Where(each => each.Errors is not null)
            .SelectMany(each => each.Errors.Values.Select(error => $"{each.InstanceLocation}: {error}"));
        Assert.True(result.IsValid, $"{json}\n{string.Join('\n', errors)}");
    }

    private static EvaluationResults Evaluate(JsonSchema schema, JsonElement json) =>
        schema.Evaluate(json, new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true });

    private static void Close(JsonNode node)
    {
        if (node is not JsonObject schema)
        {
            return;
        }

        foreach (var (_, inner) in schema)
        {
            Close(inner);
        }

        if (schema.ContainsKey("type") && schema.ContainsKey("properties"))
        {
            schema.TryAdd("additionalProperties", false);
        }
    }
}
