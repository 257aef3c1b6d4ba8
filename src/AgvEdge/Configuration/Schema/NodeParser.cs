using System.Text;
using System.Text.Json;

namespace AgvEdge.Configuration.Schema;

/// <summary>Parses JSON with comments and trailing commas.</summary>
internal ref struct NodeParser
{
    public const int MaxBytes = 1 << 20;
    public const int MaxDepth = 16;

    private readonly ReadOnlySpan<byte> utf8;
    private readonly string source;
    private Utf8JsonReader reader;
    private int line = 1;
    private int counted;

    private NodeParser(ReadOnlySpan<byte> utf8, string source)
    {
        this.utf8 = utf8;
        this.source = source;
        reader = new(utf8, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    /// <exception cref="InputException">The text is not JSON, or is past the limits.</exception>
    public static Node Parse(string text, string source)
    {
        if (Encoding.UTF8.GetByteCount(text) > MaxBytes)
        {
            throw new InputException($"{source}: larger than {MaxBytes >> 20} MiB, which no configuration is. Check the path.");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source}: the file is empty. Start from the sample configuration, agv-edge.json.");
        }

        text = text.ReplaceLineEndings("\n");
        var parser = new NodeParser(Encoding.UTF8.GetBytes(text), source);
        try
        {
            parser.reader.Read();
            var root = parser.ReadValue("", parser.Place());
            parser.reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            throw new InputException(Explain(error, text, source));
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"{parser.Place()}: a \\u escape is half of a character. Write the character itself.");
        }
    }

    // The framework's own message is meant for programmers, and can quote the rest of the file, secrets included.
    private static string Explain(JsonException error, string text, string source)
    {
        var lines = text.Split('\n');
        var index = (int)Math.Min(error.LineNumber ?? 0, lines.Length - 1);
        var bytes = Encoding.UTF8.GetBytes(lines[index]);
        var column = Encoding.UTF8.GetCharCount(bytes, 0, (int)Math.Min(error.BytePositionInLine ?? 0, bytes.Length));
        var (before, after) = (lines[index][..column], lines[index][column..]);
        var cure = (before, after) switch
        {
            ([.., '\\'], _) => "Write a backslash twice, or use a forward slash.",
            (_, ['\'' or '“' or '”' or '„' or '‘' or '’', ..]) => "Use straight double quotes.",
            (_, ['`', ..]) => "Remove the ``` lines that came along from a web page.",
            (_, ['#', ..]) => "Begin a comment with //.",
            (_, ['\u00a0', ..]) => "Replace the no-break space there by an ordinary one.",
            ([.., >= '0' and <= '9', ','], [>= '0' and <= '9', ..]) => "Write a decimal point, not a comma.",
            (_, ['"' or '{', ..]) => "A comma or a colon may be missing before it.",
            (_, []) => "A closing quote, bracket or brace may be missing.",
            _ => "Put names and text in double quotes, write numbers as in 0.25, and pair every bracket and brace.",
        };
        return $"{source}:{index + 1}: not valid JSON at column {column + 1}. {cure}";
    }

    private Node ReadValue(string key, string place)
    {
        if (reader.CurrentDepth >= MaxDepth)
        {
            throw new InputException($"{place}: nested more than {MaxDepth} deep, which no setting is. Check the brackets.");
        }

        var node = reader.TokenType switch
        {
            JsonTokenType.StartObject => new Node(NodeKind.Section, place),
            JsonTokenType.StartArray => new Node(NodeKind.List, place),
            JsonTokenType.Null => new Node(NodeKind.Null, place),
            JsonTokenType.String => new Node(NodeKind.Scalar, place, reader.GetString()!),
            _ => new Node(NodeKind.Scalar, place, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
        while (node.Kind is NodeKind.Section or NodeKind.List
            && reader.Read()
            && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var (childKey, childPlace) = ("", Place());
            if (node.Kind == NodeKind.Section)
            {
                childKey = reader.GetString()!;
                reader.Read();
            }

            node.Children.Add(ReadValue(childKey, childPlace));
        }

        return node with { Key = key };
    }

    private string Place()
    {
        var start = (int)reader.TokenStartIndex;
        line += utf8[counted..start].Count((byte)'\n');
        counted = start;
        return $"{source}:{line}";
    }
}
