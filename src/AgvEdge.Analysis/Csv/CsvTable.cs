using Sylvan.Data.Csv;

namespace AgvEdge.Analysis.Csv;

/// <summary>
/// Streams the rows of a CSV file as people save it. Mistakes go to a list, each with its file and line, so that the user
/// hears of all of them at once.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    private const int MaxMistakes = 50;

    private readonly string path;
    private readonly List<string> mistakes;
    private readonly CsvHeader header;
    private readonly Dictionary<CsvColumn, (int Ordinal, double Units)> cells = new(ReferenceEqualityComparer.Instance);
    private readonly NumberParser numbers = new();
    private readonly StreamReader text;
    private CsvDataReader? csv;
    private int nextLine;
    private int mistakeCount;
    private bool toldOfMarks;

    private CsvTable(string path, IReadOnlyList<CsvColumn> columns, List<string> mistakes)
    {
        (this.path, this.mistakes) = (path, mistakes);
        header = CsvHeader.Find(path, columns);
        Line = nextLine = header.Line;
        foreach (var column in columns)
        {
            Bind(column);
        }

        text = UserText.Open(path);
        for (var line = 1; line < header.Line; line++)
        {
            text.ReadLine();
        }
    }

    /// <summary>The line on which the current row starts, counted from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Null, with the reason among the mistakes, if the file or its header is missing.</summary>
    public static CsvTable? Open(string path, IReadOnlyList<CsvColumn> columns, List<string> mistakes)
    {
        try
        {
            return new(path, columns, mistakes);
        }
        catch (InputException exception)
        {
            mistakes.AddRange(exception.Mistakes);
            return null;
        }
    }

    public static CsvDataReaderOptions Options(char delimiter) => new()
    {
        Delimiter = delimiter,
        HasHeaders = false,
        CsvStyle = CsvStyle.Lax,
        MaxBufferSize = 2 * CsvHeader.MaxLineLength,

        // The parser's own comments would silently swallow a row that starts with the id #1 or with #DIV/0!.
        Comment = char.MaxValue,
    };

    /// <summary>Moves to the next row that holds something. Gives up on a file with too many mistakes.</summary>
    public bool Read()
    {
        while (mistakeCount < MaxMistakes && ReadRecord())
        {
            if (Line == header.Line || IsBlankFrom(0) || IsComment())
            {
                continue;
            }

            if (IsBlankFrom(header.Headings.Count))
            {
                return true;
            }

            Mistake("more cells than the header has. If the numbers have decimal commas, separate the cells with semicolons.");
        }

        return false;
    }

    /// <summary>The trimmed cell; empty if the row or the file lacks it. Valid until the next row.</summary>
    public ReadOnlySpan<char> Text(CsvColumn column) => cells.TryGetValue(column, out var cell) ? Cell(cell.Ordinal) : [];

    /// <summary>The cell without the marks by which a spreadsheet keeps it text. Empty is a mistake.</summary>
    public ReadOnlySpan<char> Id(CsvColumn column)
    {
        var id = Text(column) switch
        {
            ['=', '"', .. var inner, '"'] => inner,
            ['\'', .. var rest] => rest,
            var plain => plain,
        };
        if (id.IsEmpty)
        {
            Mistake($"{column.Name} is empty. Fill it in or delete the row.");
        }

        return id;
    }

    /// <summary>Null for a mistake, and for an optional value that is absent.</summary>
    public double? Number(CsvColumn column)
    {
        var cell = Text(column);
        if (!column.Required && (cell.IsEmpty || cell.Equals("nan", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        if (!numbers.TryParse(cell, out var value))
        {
            Mistake(cell.IsEmpty
                ? $"{column.Name} is empty. Fill it in or delete the row."
                : $"{column.Name} is {UserText.Quote(cell)}, which is not a number. Write it like 12.5, with no unit.");
            return null;
        }

        var units = cells[column].Units;
        var oddMark = header.Delimiter == ';' ? '.' : ',';
        var doubtful = units >= 1000 && cell.Contains(oddMark) && NumberParser.CouldBeThousands(cell);
        if (!toldOfMarks && (doubtful ? cell.ToString() : numbers.Ambiguous) is { } ambiguous)
        {
            toldOfMarks = true;
            Mistake($"{UserText.Quote(ambiguous)} is ambiguous: its mark could set off decimals or thousands. "
                + "Use one decimal mark throughout the file, and no thousands separator.");
        }

        return value / units;
    }

    /// <summary>Notes a mistake in the current row.</summary>
    public void Mistake(string cause)
    {
        if (++mistakeCount <= MaxMistakes)
        {
            var last = mistakeCount == MaxMistakes ? $" That makes {MaxMistakes} mistakes; the rest was not read." : "";
            mistakes.Add($"{path}, line {Line}: {cause}{last}");
        }
    }

    public void Dispose()
    {
        csv?.Dispose();
        text.Dispose();
    }

    private void Bind(CsvColumn column)
    {
        var matches = header.Matches(column);
        if (matches.Count == 0)
        {
            return;
        }

        if (matches.Count > 1)
        {
            Mistake($"{matches.Count} columns could be '{column.Name}'. Rename all but one.");
        }

        var units = column.UnitsPerStandard(matches[0].Unit);
        if (units is null)
        {
            Mistake($"{UserText.Quote(matches[0].Unit)} is not a known unit of {column.Name}. "
                + "Use m, cm, mm, ft or in; s, ms, us or ns; rad or deg; dBm.");
        }

        cells[column] = (matches[0].Ordinal, units ?? 1);
    }

    private bool ReadRecord()
    {
        Line = nextLine;
        try
        {
            csv ??= CsvDataReader.Create(text, Options(header.Delimiter));
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (CsvRecordTooLargeException)
        {
            Mistake($"the row is longer than {CsvHeader.MaxLineLength} characters. Look for a quote that is not closed.");
            return false;
        }

        var record = csv.GetRawRecordSpan().TrimEnd("\r\n");
        var breaks = Math.Max(record.Count('\n'), record.Count('\r'));
        nextLine += 1 + breaks;
        if (breaks > 0 && record.Count('"') % 2 == 1)
        {
            Mistake("a quote is opened and not closed. Close or remove it.");
            return false;
        }

        return true;
    }

    private bool IsComment() => Cell(0).StartsWith("# ") || (Cell(0).StartsWith('#') && IsBlankFrom(1));

    private bool IsBlankFrom(int ordinal)
    {
        while (ordinal < csv!.RowFieldCount && Cell(ordinal).IsEmpty)
        {
            ordinal++;
        }

        return ordinal >= csv.RowFieldCount;
    }

    private ReadOnlySpan<char> Cell(int ordinal)
    {
        var cell = ordinal < csv!.RowFieldCount ? csv.GetFieldSpan(ordinal).Trim().Trim("\u200b\ufeff\u001a") : [];

        // A space before the opening quote makes the parser take the quotes for text.
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
    }
}
