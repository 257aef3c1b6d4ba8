using System.Text.Json.Nodes;
using AgvEdge.Logging;

namespace AgvEdge.Configuration.Schema;

/// <summary>A JSON object whose keys set properties of a <typeparamref name="T"/>.</summary>
/// <param name="blank">Holds the defaults.</param>
internal sealed class Section<T>(T blank) : Shape<T>
{
    private readonly List<Setting<T>> settings = [];

    public T Blank => blank;

    public IEnumerable<string> Names => settings.Select(s => s.Name);

    public override string Expectation => $"a section in braces with {string.Join(", ", Names)}";

    public Section<T> Add<TValue>(
        string name, Shape<TValue> shape, string description, Func<T, TValue> get, Func<T, TValue, T> set,
        bool required = false, bool secret = false)
    {
        settings.Add(new Setting<T, TValue>(name, shape, description, get, set) { Required = required, Secret = secret });
        return this;
    }

    /// <summary>Adds a section that only groups keys: they set properties of the same record.</summary>
    public Section<T> Group(string name, string description, Section<T> group) =>
        Add(name, group, description, owner => owner, (_, owner) => owner, required: group.settings.Any(s => s.Required));

    public override T Read(Node node, T fallback, Position at)
    {
        if (node.Kind != NodeKind.Section)
        {
            return Refuse(node, fallback, at);
        }

        var (given, misspelt) = Sort(node, at);
        var value = fallback;
        foreach (var setting in settings)
        {
            var inner = new Position(at.Findings, Findings.Join(at.Path, setting.Name), setting.Secret);
            if (given.GetValueOrDefault(setting.Name) is { Kind: not NodeKind.Null } child)
            {
                at.Findings.Locate(inner.Path, child);
                value = setting.Read(child, value, inner);
            }
            else if (misspelt.Contains(setting.Name))
            {
                at.Findings.Distrust(inner.Path);
            }
            else if (setting.Required)
            {
                at.Findings.Mistake(inner.Path, $"missing. {setting.Description} Write {setting.Shape.Expectation}.");
            }
            else if (given.TryGetValue(setting.Name, out var empty) && setting.Write(value) is JsonValue standard)
            {
                // Often a template's gap that was never filled, and a wrong height or sigma spoils poses silently.
                at.Findings.Warnings.Add($"{empty.Place}: {inner.Path}: no value, so the default of {standard} is in effect.");
            }
        }

        return value;
    }

    public override JsonNode Write(T value) =>
        new JsonObject(settings.Select(s => KeyValuePair.Create(s.Name, s.Write(value))).Where(pair => pair.Value != null));

    public override JsonObject ToJsonSchema() => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(settings.Select(s => KeyValuePair.Create(s.Name, (JsonNode?)SchemaOf(s)))),
        ["required"] = new JsonArray([.. settings.Where(s => s.Required).Select(s => (JsonNode)s.Name)]),
        ["additionalProperties"] = false,
    };

    public override IEnumerable<(string Path, Setting Setting)> Descendants(string path) =>
        settings.SelectMany(s => s.Shape.Descendants(Findings.Join(path, s.Name)).Prepend((Findings.Join(path, s.Name), s)));

    private JsonObject SchemaOf(Setting<T> setting)
    {
        var schema = setting.Shape.ToJsonSchema();
        schema.Insert(0, "description", setting.Description);
        if (!setting.Required && setting.Write(blank) is JsonValue value)
        {
            schema["default"] = value;
        }

        return schema;
    }

    /// <summary>Matches the keys written to the settings, and reports those that are unknown or repeated.</summary>
    private (Dictionary<string, Node> Given, HashSet<string> Misspelt) Sort(Node node, Position at)
    {
        var (given, misspelt) = (new Dictionary<string, Node>(), new HashSet<string>());
        foreach (var child in node.Children.TakeWhile(_ => !at.Findings.IsFull))
        {
            if (Names.FirstOrDefault(child.HasKey) is { } name)
            {
                if (!given.TryAdd(name, child))
                {
                    Report(child, name, $"already set at {given[name].Place}. Keep one of the two.");
                }
            }
            else if (!(at.Path.Length == 0 && child.HasKey("$schema")))
            {
                var meant = Spelling.Nearest(child.Key, Names);
                var cure = meant is null ? $"The settings here are {string.Join(", ", Names)}." : $"Did you mean '{meant}'?";
                misspelt.Add(meant ?? "");
                Report(child, PlainText.Excerpt(child.Key), $"no such setting. {cure}");
            }
        }

        return (given, misspelt);

        void Report(Node child, string key, string message) =>
            at.Findings.Mistake(child.Place, Findings.Join(at.Path, key), message);
    }
}
