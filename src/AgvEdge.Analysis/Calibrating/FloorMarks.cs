using System.Globalization;
using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>A truth made of surveyed poses, each with the time for which the vehicle stood there.</summary>
internal sealed class FloorMarks
{
    private const int MostMarks = 1000;

    private static readonly CsvColumn From = new("from", Quantity.Time) { Aliases = ["start"] };
    private static readonly CsvColumn To = new("to", Quantity.Time) { Aliases = ["end", "until"] };
    private static readonly CsvColumn X = new("x", Quantity.Length);
    private static readonly CsvColumn Y = new("y", Quantity.Length);
    private static readonly CsvColumn Yaw = new("yaw", Quantity.Angle) { Aliases = ["heading"] };
    private static readonly string[] Timestamps = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    private readonly string path;
    private readonly List<Mark> marks = [];
    private readonly HashSet<int> visitedLines = [];
    private (double First, double Last) asked = (double.PositiveInfinity, double.NegativeInfinity);
    private bool? inUtc;

    /// <exception cref="InputException">With all that is wrong in the file.</exception>
    public FloorMarks(string path, double height)
    {
        this.path = path;
        List<string> mistakes = [];
        using var table = CsvTable.Open(path, [From, To, X, Y, Yaw], mistakes);
        while (table?.Read() == true)
        {
            if ((Time(table, From), Time(table, To), table.Number(X), table.Number(Y), table.Number(Yaw))
                is ({ } from, { } to, { } x, { } y, { } yaw))
            {
                Add(table, new(from, to, new(new(x, y, height), 0, 0, yaw), table.Line));
            }
        }

        if (mistakes.Count > 0 || marks.Count == 0)
        {
            throw mistakes.Count > 0
                ? new InputException(mistakes)
                : new($"{path}: no marks. Add a row of from,to,x,y,yaw for each stop.");
        }
    }

    /// <summary>Null between marks.</summary>
    /// <param name="time">On the ranges' clock.</param>
    /// <param name="utc">The same moment, if known. If not, the ranges' clock is taken for Unix time.</param>
    public Pose? PoseAt(double time, DateTime? utc = null)
    {
        time = inUtc == true && utc is { } moment ? (moment - DateTime.UnixEpoch).TotalSeconds : time;
        asked = (Math.Min(asked.First, time), Math.Max(asked.Last, time));
        foreach (var mark in marks)
        {
            if (time >= mark.From && time < mark.To)
            {
                visitedLines.Add(mark.Line);
                return mark.Pose;
            }
        }

        return null;
    }

    /// <summary>Refuses a mark at whose time no range was asked about.</summary>
    public void RequireAllVisited()
    {
        string Show(double time) => inUtc == true && Math.Abs(time) < 1e10
            ? FormattableString.Invariant($"{DateTime.UnixEpoch.AddSeconds(time):s}Z")
            : FormattableString.Invariant($"{time:F1} s");

        List<string> mistakes = [.. marks.Where(mark => !visitedLines.Contains(mark.Line)).Select(mark => $"{path}, line {mark.Line}: no range lies between from and to.")];
        if (mistakes.Count > 0)
        {
            var span = asked.First <= asked.Last
                ? $"The ranges last from {Show(asked.First)} to {Show(asked.Last)}."
                : "There are no ranges.";
            throw new InputException(
                [.. mistakes, $"{span} Correct the times; timestamps are in UTC and need a capture, or ranges in Unix time."]);
        }
    }

    private void Add(CsvTable table, Mark mark)
    {
        var mistake = mark switch
        {
            _ when marks.Count == MostMarks => $"more than {MostMarks} marks. Give a dense truth as truth.csv.",
            _ when mark.To <= mark.From => "to is not after from. Give the start and the end of the stop.",
            _ when UnmarkedDegrees.PassesATurn(mark.Pose.Yaw) => $"{UnmarkedDegrees.Mistake}.",
            _ when marks.Find(other => other.From < mark.To && mark.From < other.To) is { } other =>
                $"its time overlaps that of line {other.Line}. The vehicle stands on one mark at a time.",
            _ => null,
        };
        if (mistake is null)
        {
            marks.Add(mark);
        }
        else
        {
            table.Mistake(mistake);
        }
    }

    private double? Time(CsvTable table, CsvColumn column)
    {
        var text = table.Text(column);
        var stamped = text.Contains(':');
        if (!text.IsEmpty && (inUtc ??= stamped) != stamped)
        {
            table.Mistake("seconds and timestamps are mixed. Use one kind throughout.");
            return null;
        }

        if (!stamped)
        {
            return table.Number(column);
        }

        if (DateTimeOffset.TryParseExact(
            text, Timestamps, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment))
        {
            return (moment - DateTimeOffset.UnixEpoch).TotalSeconds;
        }

        table.Mistake($"{column.Name} is {UserText.Quote(text)}. Write seconds, or a timestamp like 2026-03-01T14:05:30Z.");
        return null;
    }

    private sealed record Mark(double From, double To, Pose Pose, int Line);
}
