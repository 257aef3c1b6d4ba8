using System.Collections;
using AgvEdge.Analysis.Csv;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Hands out a file's rows in time order: streamed if they stand in order, else sorted in memory.</summary>
internal static class TimeSeries
{
    private const int MaxUnsortedRows = 10_000_000;

    // Unix time in seconds stays below this; in milliseconds it does not.
    private const double MaxTime = 1e11;

    public static CsvColumn Time { get; } = new("time", Quantity.Time) { Aliases = ["t", "timestamp"] };

    /// <summary>The current row's time; null for a mistake.</summary>
    public static double? ReadTime(CsvTable table)
    {
        var time = table.Number(Time);
        if (time is > MaxTime or < -MaxTime)
        {
            table.Mistake("the time is too large to be in seconds. Name its unit in the header, like 'time [ms]'.");
            return null;
        }

        return time;
    }

    /// <summary>Runs <paramref name="read"/> through once, so that all mistakes are known before any row is used.</summary>
    public static IEnumerable<T> Read<T>(
        string path,
        Func<List<string>, IEnumerable<T>> read,
        Func<T, double> timeOf,
        Func<IEnumerable<T>, T[]> sort,
        List<string> mistakes)
    {
        var (count, sorted, latest, earlierMistakes) = (0L, true, double.NegativeInfinity, mistakes.Count);
        foreach (var time in read(mistakes).Select(timeOf))
        {
            (count, sorted, latest) = (count + 1, sorted && time >= latest, time);
        }

        if (count == 0 && mistakes.Count == earlierMistakes)
        {
            mistakes.Add($"{path}: no rows below the header. Check that it is the right file.");
        }

        if (!sorted && count > MaxUnsortedRows)
        {
            mistakes.Add($"{path}: more than {MaxUnsortedRows} rows, and not in time order. Sort them by time.");
        }

        return mistakes.Count > 0 ? []
            : sorted ? new Streamed<T>(ReadAgain(read), (int)Math.Min(count, int.MaxValue))
            : sort(ReadAgain(read));
    }

    private static IEnumerable<T> ReadAgain<T>(Func<List<string>, IEnumerable<T>> read)
    {
        List<string> mistakes = [];
        foreach (var row in read(mistakes))
        {
            yield return row;
        }

        if (mistakes.Count > 0)
        {
            throw new InputException([.. mistakes, "The file changed while it was being read."]);
        }
    }

    /// <summary>Rows that stay on disk, but whose number is known.</summary>
    private sealed class Streamed<T>(IEnumerable<T> rows, int count) : IReadOnlyCollection<T>
    {
        public int Count => count;

        public IEnumerator<T> GetEnumerator() => rows.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
