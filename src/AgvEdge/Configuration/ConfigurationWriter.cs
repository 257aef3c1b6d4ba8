using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace AgvEdge.Configuration;

internal static class ConfigurationWriter
{
    // This JSON is for people to read and is never put into a page, so letters outside ASCII stay as they are.
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Every setting in effect but the secrets, as a configuration that loads again.</summary>
    public static string ToJson(EdgeConfiguration configuration) =>
        Settings.Root.Write(configuration with { AnchorsPath = configuration.AnchorsPath ?? "anchors.csv" })
            .ToJsonString(Readable);

    public static string JsonSchema()
    {
        var schema = Settings.Root.ToJsonSchema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "agv-edge configuration");
        schema["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
        return schema.ToJsonString(Readable);
    }
}
