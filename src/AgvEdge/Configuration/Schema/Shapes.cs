using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace AgvEdge.Configuration.Schema;

/// <summary>The shapes that settings are made of.</summary>
internal static class Shapes
{
    private const int MaxPathLength = 4096;

    public static Shape<double> Number(double min, double max) => new Scalar<double>(
        FormattableString.Invariant($"a number from {min} to {max}"),
        () => new() { ["type"] = "number", ["minimum"] = min, ["maximum"] = max },
        (text, _, out value) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && value >= min && value <= max,
        value => value);

    public static Shape<int> Whole(int min, int max) => new Scalar<int>(
        FormattableString.Invariant($"a whole number from {min} to {max}"),
        () => new() { ["type"] = "integer", ["minimum"] = min, ["maximum"] = max },
        (text, _, out value) =>
            int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && value >= min && value <= max,
        value => value);

    /// <summary>Any text but control characters, without the spaces around it.</summary>
    /// <param name="fits">A further condition, which <paramref name="expectation"/> must state.</param>
    public static Shape<string> Text(string expectation, int maxLength, Func<string, bool>? fits = null) => new Scalar<string>(
        $"{expectation}, of at most {maxLength} characters",
        () => new() { ["type"] = "string", ["minLength"] = 1, ["maxLength"] = maxLength },
        (text, _, out value) => IsText(value = text.Trim(), maxLength) && fits?.Invoke(value) != false,
        value => value);

    /// <summary>Read as an absolute path.</summary>
    /// <param name="isName">Picks out text that is kept as it is, unless the configuration's folder has such an entry.</param>
    public static Shape<string> FilePath(string expectation, Func<string, bool>? isName = null) => new Scalar<string>(
        expectation,
        () => new() { ["type"] = "string", ["minLength"] = 1 },
        (text, at, out value) =>
        {
            if (!IsText(value = text.Trim(), MaxPathLength))
            {
                return false;
            }

            var path = Path.GetFullPath(value, at.Findings.Folder);
            value = isName?.Invoke(value) == true && !Path.Exists(path) ? value : path;
            return true;
        },
        value => value);

    /// <summary>A string in JSON, whose numbers cannot hold 64 bits.</summary>
    public static Shape<ulong> Hexadecimal { get; } = new Scalar<ulong>(
        "up to 16 hexadecimal digits in quotes",
        () => new() { ["type"] = "string", ["pattern"] = "^(0[xX])?[0-9a-fA-F]{1,16}$" },
        (text, _, out value) => ulong.TryParse(
            text.AsSpan(text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? 2 : 0),
            NumberStyles.HexNumber, CultureInfo.InvariantCulture, out value),
        value => value.ToString("X4", CultureInfo.InvariantCulture));

    public static Shape<T> Choice<T>()
        where T : struct, Enum =>
        Choice(Enum.GetValues<T>(), value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

    public static Shape<T> Choice<T>(IReadOnlyList<T> choices, Func<T, string> nameOf) => new ChoiceShape<T>(choices, nameOf);

    public static Shape<IReadOnlyList<T>> List<T>(Shape<T> item, T blank, int maxCount) =>
        new ListShape<T>(item, blank, maxCount);

    /// <summary>The same shape for a property that is null when the setting is absent.</summary>
    public static Shape<T?> OrNull<T>(this Shape<T> shape)
        where T : struct =>
        new Adapted<T, T?>(shape, value => value ?? default, value => value);

    /// <summary>The same section for a feature that is off when the section is absent.</summary>
    public static Shape<T?> OrOff<T>(this Section<T> section)
        where T : class =>
        new Adapted<T, T?>(section, value => value ?? section.Blank, value => value);

    /// <summary>The same shape for text that is null when the setting is absent.</summary>
    public static Shape<string?> OrNull(this Shape<string> shape) =>
        new Adapted<string, string?>(shape, value => value ?? "", value => value);

    private static bool IsText(string text, int maxLength) =>
        text.Length > 0 && text.Length <= maxLength && !text.Any(char.IsControl);

    private delegate bool Parser<T>(string text, Position at, out T value);

    private sealed class Scalar<T>(string expectation, Func<JsonObject> schema, Parser<T> parse, Func<T, JsonNode?> write)
        : Shape<T>
    {
        public override string Expectation => expectation;

        public override T Read(Node node, T fallback, Position at) =>
            node.Kind == NodeKind.Scalar && parse(node.Text, at, out var value) ? value : Refuse(node, fallback, at);

        public override JsonNode? Write(T value) => write(value);

        public override JsonObject ToJsonSchema() => schema();
    }

    private sealed class ChoiceShape<T>(IReadOnlyList<T> choices, Func<T, string> nameOf) : Shape<T>
    {
        public override string Expectation => $"one of {string.Join(", ", choices.Select(nameOf))}";

        public override T Read(Node node, T fallback, Position at) =>
            choices.Where(choice => nameOf(choice).Equals(node.Text.Trim(), StringComparison.OrdinalIgnoreCase))
                .ToList() is [var one]
                ? one
                : Refuse(node, fallback, at);

        public override JsonNode? Write(T value) => value is null ? null : nameOf(value);

        // A choice such as MQTT's version 5 is read with or without quotes.
        public override JsonObject ToJsonSchema()
        {
            var numbers = choices.Select(nameOf).Where(name => name.All(char.IsAsciiDigit)).Select(name => JsonNode.Parse(name));
            return new() { ["enum"] = new JsonArray([.. choices.Select(Write), .. numbers]) };
        }

        protected override string Hint(Node node) =>
            Spelling.Nearest(node.Text, choices.Select(nameOf)) is { } meant ? $" Did you mean '{meant}'?" : "";
    }

    private sealed class ListShape<T>(Shape<T> item, T blank, int maxCount) : Shape<IReadOnlyList<T>>
    {
        public override string Expectation => $"a list in square brackets of at most {maxCount}, each {item.Expectation}";

        public override IReadOnlyList<T> Read(Node node, IReadOnlyList<T> fallback, Position at)
        {
            if (node.Kind != NodeKind.List)
            {
                return Refuse(node, fallback, at);
            }

            var items = node.Children.Take(maxCount).Select((child, index) =>
            {
                var inner = at with { Path = $"{at.Path}[{index}]" };
                at.Findings.Locate(inner.Path, child);
                return item.Read(child, blank, inner);
            }).ToList();
            if (node.Children.Count > maxCount)
            {
                at.Findings.Mistake(at.Path, $"{node.Children.Count} entries are too many. Keep at most {maxCount}.");
            }

            return items;
        }

        public override JsonNode? Write(IReadOnlyList<T> value) =>
            value.Count == 0 ? null : new JsonArray([.. value.Select(item.Write)]);

        public override JsonObject ToJsonSchema() =>
            new() { ["type"] = "array", ["maxItems"] = maxCount, ["items"] = item.ToJsonSchema() };

        public override IEnumerable<(string Path, Setting Setting)> Descendants(string path) => item.Descendants($"{path}[]");
    }

    private sealed class Adapted<TInner, T>(Shape<TInner> inner, Func<T, TInner> unwrap, Func<TInner, T> wrap) : Shape<T>
    {
        public override string Expectation => inner.Expectation;

        public override T Read(Node node, T fallback, Position at) => wrap(inner.Read(node, unwrap(fallback), at));

        public override JsonNode? Write(T value) => value is null ? null : inner.Write(unwrap(value));

        public override JsonObject ToJsonSchema() => inner.ToJsonSchema();

        public override IEnumerable<(string Path, Setting Setting)> Descendants(string path) => inner.Descendants(path);
    }
}
