using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AgvEdge.Configuration;
using AgvEdge.Configuration.Schema;
using AgvEdge.Hosting;

namespace AgvEdge.Tests.Configuration;

public sealed partial class ParserPropertyTests
{
    private static readonly string[] Pieces =
    [
        "", "null", "true", "{}", "[]", "[null]", "[[1]]", "{", "}", "[", "]", ",", ":", "\"", "/*", "//", "\n", "\0", "0", "-1",
        "2", "0.5", "1e308", "1e-400", "99999999999999999999", "\"\"", "\"a\"", "\"NaN\"", "\"\\ud800\"", "\"\\u001b[2J\"",
        "\"\\u0000\"", "\"😀\"", "\".\"", "\"[\"", "\"x\"", "\"twr\"", "\"tags\"", "\"dwm1001\"", "\"dw1000-twr\"",
    ];

    [Fact]
    public void TheParserAgreesWithTheFrameworkOnRandomTrees()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var text = Tree(new(seed), 5)?.ToJsonString(new() { WriteIndented = seed % 2 == 0 }) ?? "null";

            Assert.True(Same(JsonElement.Parse(text), NodeParser.Parse(text, "f")), $"Seed {seed}: {text}");
        }
    }

    [Fact]
    public void ADamagedFileIsEitherRefusedOrFitToRun()
    {
        using var folder = new ConfigurationFolder();
        var anchors = folder.Load(ConfigurationFolder.Full).Anchors;
        var tokens = Token().Matches(ConfigurationFolder.Full).Select(match => match.Value).ToArray();
        var (accepted, refused) = (0, 0);
        for (var seed = 0; seed < 4000; seed++)
        {
            var random = new Random(seed);
            var damaged = tokens.ToArray();
            for (var edits = random.Next(1, 3); edits > 0; edits--)
            {
                damaged[random.Next(damaged.Length)] = Pick(random, random.Next(4) == 0 ? tokens : Pieces);
            }

            var text = string.Concat(damaged);
            var fault = Record.Exception(() => Use(ConfigurationReader.Parse(text, anchors, "f")));
            Assert.True(fault is null || IsClear(fault), $"Seed {seed}: {fault}\n{text}");
            _ = fault is null ? accepted++ : refused++;
        }

        Assert.True(accepted > 50 && refused > 1000, $"{accepted} accepted, {refused} refused.");
    }

    [Fact]
    public void RandomVariablesAreEitherRefusedOrFitToRun()
    {
        using var folder = new ConfigurationFolder();
        string[] keys = [.. Settings.Root.Descendants("").Select(each => each.Path.Replace("[]", ".1").Replace(".", "__"))];
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var tail = Pick(random, ["", "", "", "__", "__0", "__x"]);
            var variable = $"AGVEDGE_{Pick(random, keys)}{tail}={Pick(random, Pieces).Trim('"')}";

            var fault = Record.Exception(() => Use(folder.Load(ConfigurationFolder.Full, variable)));

            Assert.True(fault is null || IsClear(fault), $"Seed {seed}, {variable}: {fault}");
        }
    }

    private static bool IsClear(Exception fault) =>
        fault is InputException { Mistakes: [_, ..] mistakes } && !mistakes.Any(mistake => mistake.Any(char.IsControl));

    private static void Use(EdgeConfiguration configuration)
    {
        new PoseStage(configuration).OnEpoch(0, []);
        var printed = ConfigurationWriter.ToJson(configuration);
        Assert.Null(Record.Exception(() => ConfigurationReader.Parse(printed, configuration.Anchors, "printed")));
    }

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    private static JsonNode Tree(Random random, int depth) => random.Next(depth == 0 ? 4 : 8) switch
    {
        0 => null,
        1 => random.Next(2) == 0,
        2 => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30)),
        3 => Pick(random, Pieces),
        4 or 5 => new JsonArray([.. Enumerable.Range(0, random.Next(5)).Select(_ => Tree(random, depth - 1))]),
        _ => new JsonObject(Enumerable.Range(0, random.Next(5))
            .Select(i => KeyValuePair.Create($"{i}:{Pick(random, Pieces)}", Tree(random, depth - 1)))),
    };

    private static bool Same(JsonElement expected, Node node) => expected.ValueKind switch
    {
        JsonValueKind.Null => node.Kind == NodeKind.Null,
        JsonValueKind.Array => node.Kind == NodeKind.List && node.Children.Count == expected.GetArrayLength()
            && expected.EnumerateArray().Zip(node.Children, Same).All(same => same),
        JsonValueKind.Object => node.Kind == NodeKind.Section && node.Children.Count == expected.GetPropertyCount()
            && node.Children.All(child => Same(expected.GetProperty(child.Key), child)),
        JsonValueKind.String => node.Kind == NodeKind.Scalar && node.Text == expected.GetString(),
        _ => node.Kind == NodeKind.Scalar && node.Text == expected.GetRawText(),
    };

    [GeneratedRegex("""\s*("[^"]*"|[-\d.]+|\S)""")]
    private static partial Regex Token();
}
