using System.Text.Json.Nodes;
using AgvEdge.Configuration;
using AgvEdge.Configuration.Schema;

namespace AgvEdge.Tests.Configuration;

public sealed class SettingsReferenceTests
{
    [Fact]
    public void TheManualListsEverySettingAsItIs()
    {
        var schema = JsonNode.Parse(ConfigurationWriter.JsonSchema());
        var expected = Settings.Root.Descendants("").Select(each => Row(each.Path, each.Setting, schema)).ToList();
        var listed = File.ReadLines(Path.Combine(Repository.Root, "docs", "configuration.md"))
            .SkipWhile(line => !line.StartsWith("| Setting |", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'));

        Assert.True(
            expected.SequenceEqual(listed), $"The rows in docs/configuration.md must be:\n{string.Join('\n', expected)}\n");
    }

    private static string Row(string path, Setting setting, JsonNode schema)
    {
        var own =
            path.Replace("[]", "").Split('.').Aggregate(schema, (outer, key) => (outer["items"] ?? outer)["properties"][key]);
        var values =
            setting.Shape.Descendants(path).Any() ? (own["items"] is null ? "a section" : "a list") : setting.Shape.Expectation;
        var absent = setting.Required ? "required" : own["default"] is { } value ? $"`{value}`" : "";
        return $"| `{path}` | {absent} | {values} | {setting.Description} |";
    }
}
