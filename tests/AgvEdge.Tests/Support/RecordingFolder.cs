using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;

namespace AgvEdge.Tests.Support;

internal static class RecordingFolder
{
    /// <summary>A simulated drive through the warehouse at 10 Hz, with its truth.</summary>
    public static TempFolder Simulate(int epochs = 50)
    {
        var (folder, route) = (new TempFolder(), Routes.Loop());
        var rounds = new RangeSimulator(seed: 1).Drive(route, epochs).ToList();
        Write(folder, "anchors.csv", "id,x,y,z", Warehouse.Anchors.Select(Row));
        Write(folder, "tags.csv", "id,x,y,z", Warehouse.Tags.Select(Row));
        Write(folder, "ranges.csv", "time,tag,anchor,range",
            from range in rounds.SelectMany(round => round.OrderBy(range => (range.Tag, range.Anchor)))
            select $"{range.Time:F2},{Warehouse.Tags[range.Tag].Id},{Warehouse.Anchors[range.Anchor].Id},{range.Metres:F4}");
        Write(folder, "truth.csv", "time,x,y,z,roll,pitch,yaw",
            from round in rounds
            let pose = route.PoseAt(round[0].Time)
            select $"{round[0].Time:F2},{pose.Position.X:F4},{pose.Position.Y:F4},{pose.Position.Z:F4},0,0,{pose.Yaw:F4}");
        return folder;
    }

    private static string Row(NamedPoint point) => $"{point.Id},{point.Position.X},{point.Position.Y},{point.Position.Z}";

    private static void Write(TempFolder folder, string name, string header, IEnumerable<string> rows) =>
        folder.Write(name, $"{header}\n{string.Join('\n', rows)}\n");
}
