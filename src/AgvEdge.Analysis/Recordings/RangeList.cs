using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Reads a ranges.csv. A range that cannot be right, such as zero, is kept for the localizer to reject.</summary>
internal static class RangeList
{
    // Beyond the reach of any UWB radio.
    public const double MaxMetres = 1000;

    private static readonly CsvColumn Tag = new("tag", Quantity.Text) { Aliases = ["tagid"] };
    private static readonly CsvColumn Anchor = new("anchor", Quantity.Text) { Aliases = ["anchorid"] };
    private static readonly CsvColumn Range = new("range", Quantity.Length) { Aliases = ["distance"] };

    private static readonly CsvColumn FirstPathPower = new("fp_power", Quantity.Power, Required: false)
    {
        Aliases = ["firstpathpower"],
    };

    private static readonly CsvColumn TotalPower = new("rx_power", Quantity.Power, Required: false)
    {
        Aliases = ["totalpower"],
    };

    public static IEnumerable<RangeMeasurement> Read(
        string path, IReadOnlyList<NamedPoint> tags, IReadOnlyList<NamedPoint> anchors, List<string> mistakes) =>
        TimeSeries.Read(
            path, found => Rows(path, new(Tag, tags), new(Anchor, anchors), found), range => range.Time, Sort, mistakes);

    private static IEnumerable<RangeMeasurement> Rows(string path, IdColumn tags, IdColumn anchors, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [TimeSeries.Time, Tag, Anchor, Range, FirstPathPower, TotalPower], mistakes);
        var (count, tooLong, firstTooLong) = (0L, 0L, 0);
        while (table?.Read() == true)
        {
            var time = TimeSeries.ReadTime(table);
            var (tag, anchor, metres) = (tags.Read(table), anchors.Read(table), table.Number(Range));
            var (firstPath, total) = ((float?)table.Number(FirstPathPower), (float?)table.Number(TotalPower));
            count++;
            if (metres > MaxMetres && tooLong++ == 0)
            {
                firstTooLong = table.Line;
            }

            if (time is not null && metres is not null)
            {
                yield return new(time.Value, tag, anchor, metres.Value, firstPath, total);
            }
        }

        if (2 * tooLong > count)
        {
            mistakes.Add($"{path}, line {firstTooLong}: most ranges are over {MaxMetres} m: they look like millimetres. "
                + "Give metres, or name the unit in the header, like 'range [mm]'.");
        }
    }

    /// <summary>
    /// Ranges of one moment go by tag and anchor, so that the result does not depend on how the rows were shuffled. Where a
    /// pair repeats within a moment, its second range goes with the other second ranges, which keeps the rounds whole.
    /// </summary>
    private static RangeMeasurement[] Sort(IEnumerable<RangeMeasurement> ranges)
    {
        static (double, int, int) Key(RangeMeasurement range) => (range.Time, range.Tag, range.Anchor);

        var sorted = ranges.OrderBy(Key).ToArray();
        var order = new (double Time, int Round, int Index)[sorted.Length];
        for (var i = 0; i < sorted.Length; i++)
        {
            order[i] = (sorted[i].Time, i > 0 && Key(sorted[i]) == Key(sorted[i - 1]) ? order[i - 1].Round + 1 : 0, i);
        }

        Array.Sort(order, sorted);
        return sorted;
    }

    /// <summary>Turns a column's ids into indices, and names each unknown id once.</summary>
    public sealed class IdColumn(CsvColumn column, IReadOnlyList<NamedPoint> points, string? noun = null)
    {
        private readonly IdIndex index = new(points.Select(point => point.Id));
        private readonly HashSet<string> unknown = new(StringComparer.OrdinalIgnoreCase);

        /// <summary>-1 for a mistake. An empty list is a mistake of its own, and not one of every row.</summary>
        public int Read(CsvTable table)
        {
            var id = table.Id(column);
            if (id.IsEmpty || points.Count == 0)
            {
                return -1;
            }

            var found = index.Find(id, out var doubt);
            if (found is null && unknown.Add(id.ToString()))
            {
                table.Mistake($"unknown {noun ?? column.Name} {UserText.Quote(id)}. "
                    + (doubt ?? $"Add it to {noun ?? column.Name}s.csv, or delete its ranges."));
            }

            return found ?? -1;
        }
    }
}
