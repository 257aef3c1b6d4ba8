using System.Text.Json;

namespace AgvEdge.Watching;

/// <summary>Reads a message that may come from another release: a field that is absent or of another type is null.</summary>
internal static class JsonFields
{
    public static JsonElement? Field(this JsonElement? json, string name) =>
        json is { ValueKind: JsonValueKind.Object } parent && parent.TryGetProperty(name, out var field) ? field : null;

    public static string? Text(this JsonElement? json, string name) =>
        json.Field(name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    public static double? Number(this JsonElement? json, string name) =>
        json.Field(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    public static bool IsTrue(this JsonElement? json, string name) => json.Field(name)?.ValueKind == JsonValueKind.True;

    public static List<JsonElement?> Items(this JsonElement? json, string name) =>
        json.Field(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];
}
