using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

internal readonly record struct TimedPose(double Time, Pose Pose);

/// <summary>Reads a truth.csv. Without roll and pitch the vehicle is level.</summary>
internal static class TruthList
{
    // No vehicle is located this far from every anchor.
    private const double MaxDistance = 300;

    private static readonly CsvColumn X = new("x", Quantity.Length);
    private static readonly CsvColumn Y = new("y", Quantity.Length);
    private static readonly CsvColumn Z = new("z", Quantity.Length);
    private static readonly CsvColumn Roll = new("roll", Quantity.Angle, Required: false);
    private static readonly CsvColumn Pitch = new("pitch", Quantity.Angle, Required: false);
    private static readonly CsvColumn Yaw = new("yaw", Quantity.Angle);

    /// <param name="anchors">Tell a truth that is in another unit or frame.</param>
    public static IEnumerable<TimedPose> Read(string path, List<string> mistakes, IReadOnlyList<NamedPoint>? anchors = null) =>
        TimeSeries.Read(
            path, found => Rows(path, anchors ?? [], found), row => row.Time, rows => [.. rows.OrderBy(row => row.Time)],
            mistakes);

    private static IEnumerable<TimedPose> Rows(string path, IReadOnlyList<NamedPoint> anchors, List<string> mistakes)
    {
        using var table = CsvTable.Open(path, [TimeSeries.Time, X, Y, Z, Roll, Pitch, Yaw], mistakes);
        var (count, far, firstFar) = (0L, 0L, 0);
        var (lastYaw, inDegrees) = (0.0, false);
        while (table?.Read() == true)
        {
            var row = (TimeSeries.ReadTime(table), table.Number(X), table.Number(Y), table.Number(Z), table.Number(Yaw));
            var (roll, pitch) = (table.Number(Roll) ?? 0, table.Number(Pitch) ?? 0);
            if (row is ({ } time, { } x, { } y, { } z, { } yaw))
            {
                count++;
                if (IsFar(new(x, y, z), anchors) && far++ == 0)
                {
                    firstFar = table.Line;
                }

                if (!inDegrees && LooksLikeDegrees(yaw, lastYaw))
                {
                    inDegrees = true;
                    table.Mistake($"{UnmarkedDegrees.Mistake}; else wrap it.");
                }

                lastYaw = yaw;
                yield return new(time, new(new(x, y, z), roll, pitch, yaw));
            }
        }

        if (2 * far > count)
        {
            mistakes.Add($"{path}, line {firstFar}: most positions are over {MaxDistance} m from every anchor: they look like "
                + "millimetres, or like another frame's. Use the anchors' frame, and name the unit in the header, like 'x [mm]'.");
        }
    }

    // Radians that count whole turns also pass a turn, but in small steps.
    private static bool LooksLikeDegrees(double yaw, double lastYaw) =>
        UnmarkedDegrees.PassesATurn(yaw) && Math.Abs(yaw - lastYaw) > Math.PI;

    private static bool IsFar(Point3 position, IReadOnlyList<NamedPoint> anchors)
    {
        var far = anchors.Count > 0;
        for (var i = 0; i < anchors.Count && far; i++)
        {
            far = (anchors[i].Position - position).HorizontalLength > MaxDistance;
        }

        return far;
    }
}
