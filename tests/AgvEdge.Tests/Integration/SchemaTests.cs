using System.Text.Json;
using System.Text.Json.Nodes;
using AgvEdge.Configuration;
using AgvEdge.Tests.Configuration;

namespace AgvEdge.Tests.Integration;

public sealed class SchemaTests
{
    private const string OkPose = """
        { "seq": 1, "timestamp": "2025-03-01T12:00:00.050Z", "state": "ok", "reason": null, "mapId": "m",
          "x": 1, "y": 2, "z": 0, "roll": 0, "pitch": 0, "yaw": 3, "vx": null, "vy": null, "omega": null,
          "bound": 0.2, "yawBound": 0.1, "covariance": [1, 0, 0, 0, 1, 0, 0, 0, 1], "ranges": 9, "rejected": 0 }
        """;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    [Fact]
    public void TheConfigurationSchemaIsCurrent()
    {
        var path = Schemas.PathOf("configuration");
        var current = ConfigurationWriter.JsonSchema() + "\n";
        if (Environment.GetEnvironmentVariable("RENEW_SCHEMA") == "1")
        {
            File.WriteAllText(path, current);
        }

        Assert.True(
            current == File.ReadAllText(path).ReplaceLineEndings("\n"),
            $"Renew {path}: RENEW_SCHEMA=1 dotnet test tests/AgvEdge.Tests --filter {nameof(TheConfigurationSchemaIsCurrent)}");
    }

    [Fact]
    public void TheConfigurationSchemaAcceptsGoodFilesOnly()
    {
        var schema = Schemas.Published("configuration");
        var sample = File.ReadAllText(Path.Combine(Repository.Root, "config", "agv-edge.json"));
        Assert.All(
            [sample, ConfigurationFolder.Minimal, ConfigurationFolder.Full],
            text => schema.AssertAccepts(JsonElement.Parse(text, Lenient)));
        Assert.False(schema.Accepts(JsonElement.Parse(ConfigurationFolder.Full.Replace("height", "hieght"), Lenient)));
        Assert.False(schema.Accepts(JsonElement.Parse(ConfigurationFolder.Full.Replace("0.25", "-1"), Lenient)));
    }

    [Theory]
    [InlineData("""{ "x": null }""")]
    [InlineData("""{ "yaw": 3.141593 }""")]
    [InlineData("""{ "ranges": 0 }""")]
    [InlineData("""{ "reason": "settling" }""")]
    [InlineData("""{ "state": "unreliable" }""")]
    [InlineData("""{ "state": "lost", "reason": "no-ranges" }""")]
    [InlineData("""{ "covariance": [1, 0, 0, 1] }""")]
    [InlineData("""{ "timestamp": "2025-03-01T12:00:00Z" }""")]
    [InlineData("""{ "undescribed": 1 }""")]
    public void ThePoseSchemaRefuses(string change)
    {
        var schema = Schemas.Published("pose");
        schema.AssertAccepts(JsonElement.Parse(OkPose));

        var pose = JsonNode.Parse(OkPose);
        foreach (var (name, value) in JsonNode.Parse(change).AsObject())
        {
            pose[name] = value?.DeepClone();
        }

        Assert.False(schema.Accepts(JsonElement.Parse(pose.ToJsonString())));
    }

    [Theory]
    [InlineData("""{ "connection": "ONLINE" }""")]
    [InlineData("""{ "connection": "offline" }""")]
    [InlineData("""{ "connection": "online", "timestamp": "2025-03-01T12:00:00.050Z" }""")]
    public void TheStatusSchemaRefuses(string status) =>
        Assert.False(Schemas.Published("status").Accepts(JsonElement.Parse(status)));
}
