using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

internal readonly record struct TimedPose(double Time, Pose Pose);

/// <summary>Reads a truth.csv. Without roll and pitch the vehicle is level.</summary>
internal static class TruthList
{
    private static readonly CsvColumn X = new("x", Quantity.Length);
    private static readonly CsvColumn Y = new("y", Quantity.Length);
    private static readonly CsvColumn Z = new("z", Quantity.Length);
    private static readonly CsvColumn Roll = new("roll", Quantity.Angle, Required: false);
    private static readonly CsvColumn Pitch = new("pitch", Quantity.Angle, Required: false);
    private static readonly CsvColumn Yaw = new("yaw", Quantity.Angle);

    public static IEnumerable<TimedPose> Read(string path, List<string> mistakes) =>
        TimeSeries.Read(path, found => Rows(path, found), row => row.Time, rows => [.. rows.OrderBy(row => row.Time)], mistakes);

    private static IEnumerable<TimedPose> Rows(string path, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [TimeSeries.Time, X, Y, Z, Roll, Pitch, Yaw], mistakes);
        while (table?.Read() == true)
        {
            var row = (TimeSeries.ReadTime(table), table.Number(X), table.Number(Y), table.Number(Z), table.Number(Yaw));
            var (roll, pitch) = (table.Number(Roll) ?? 0, table.Number(Pitch) ?? 0);
            if (row is ({ } time, { } x, { } y, { } z, { } yaw))
            {
                yield return new(time, new(new(x, y, z), roll, pitch, yaw));
            }
        }
    }
}
