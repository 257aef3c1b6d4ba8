using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Benchmarks;

/// <summary>A row of <c>agv-edge solve</c>. The pose is null if it was lost.</summary>
internal sealed record SolvedEpoch(string State, Pose? Pose, double Bound);

/// <summary>A recording on disk, and what agv-edge must be told of its vehicle.</summary>
internal sealed record Scene(string Name, string Folder, PoseMode Mode, double Height)
{
    /// <summary>The default of <c>--epoch</c>.</summary>
    public const double EpochSeconds = 0.1;

    public static string[] Plain { get; } = ["--plain"];

    public static string[] Snapshot { get; } = ["--snapshot"];

    public static string[] Tracked { get; } = ["--drive", "wheeled"];

    public List<(double Time, RangeMeasurement[] Ranges)> Epochs()
    {
        List<(double, RangeMeasurement[])> epochs = [];
        Recording.Open(Folder).Play(EpochSeconds, (time, ranges) => epochs.Add((time, ranges.ToArray())));
        return epochs;
    }

    public BenchResult Bench(Tool agvEdge, string[] processing) =>
        JsonSerializer.Deserialize<BenchResult>(agvEdge.Run(Arguments("bench", processing)), JsonSerializerOptions.Web);

    public SolvedEpoch[] Solve(Tool agvEdge, string[] processing)
    {
        var rows = agvEdge.Run(Arguments("solve", processing)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var header = rows[0].Split(',');
        return [.. rows.Skip(1).Select(row => Parse(header.Zip(row.Split(',')).ToDictionary()))];
    }

    private static SolvedEpoch Parse(Dictionary<string, string> cells)
    {
        double Number(string column) => cells[column] == "" ? 0 : double.Parse(cells[column], CultureInfo.InvariantCulture);

        var pose = new Pose(new(Number("x"), Number("y"), Number("z")), Number("roll"), Number("pitch"), Number("yaw"));
        return new(cells["state"], cells["x"] == "" ? null : pose, Number("bound"));
    }

    private string[] Arguments(string command, string[] processing) =>
    [
        command, Folder, .. processing,
        .. Mode == PoseMode.Spatial ? ["--mode", "spatial"] : new[] { "--height", Height.ToString(CultureInfo.InvariantCulture) },
    ];
}
