using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Tests.Captures;
using AgvEdge.Tests.Support;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Calibrating;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task FloorMarksRemoveTheOffsetsAtAnotherPlace()
    {
        (double X, double Y, int Degrees)[] stops =
            [(4, 4, 0), (15, 5, 90), (16, 14, 180), (5, 15, -90), (10, 10, 45), (12, 7, 20)];
        var random = new Random(1);
        var ranges =
            from step in Enumerable.Range(0, 50 * stops.Length)
            let stop = stops[step / 50]
            let pose = new Pose(new(stop.X, stop.Y, 0.3), 0, 0, double.DegreesToRadians(stop.Degrees))
            from tag in Warehouse.Tags.Index()
            from anchor in Warehouse.Anchors.Index()
            let distance = (anchor.Item.Position - pose.ToSite(tag.Item.Position)).Length
            select new RangeMeasurement(
                step / 10.0, tag.Index, anchor.Index,
                distance + 0.1 * tag.Index + 0.2 * Math.Sin(anchor.Index) + Normal.Sample(random, 0, 0.02));
        RecordingWriter.Write(folder["drive"], Warehouse.Anchors, Warehouse.Tags, write => ranges.ToList().ForEach(write));
        var rows = stops[..^1].Select((stop, i) => $"{5 * i},5;{5 * i + 4};{stop.X};{stop.Y};{stop.Degrees}");
        var marks = folder.Write("marks.csv", $"From;To;X (m);Y (m);Yaw (deg)\n{string.Join('\n', rows)}");

        var fitted = await AgvEdgeProcess.RunAsync(
            "calibrate", folder["drive"], "--height", "0.3", "--marks", marks, "--out", folder["c.json"]);
        var solved =
            await AgvEdgeProcess.RunAsync("solve", folder["drive"], "--height", "0.3", "--calibration", folder["c.json"]);

        Assert.Contains("5 places in 5 stretches", fitted.Output + fitted.Error, StringComparison.Ordinal);
        var last = PoseRows.Parse(solved.Output)[^1];
        Assert.Equal("ok", last["state"]);
        Assert.InRange(double.Hypot(double.Parse(last["x"], null) - 12, double.Parse(last["y"], null) - 7), 0, 0.03);
    }

    [Fact]
    public async Task ACaptureTakesMarksInUtcOrNone()
    {
        new VirtualDrive("dwm1001", "dwm1001", "dwm1001").Run(8, folder["capture"], 1 << 20);
        var (pose, start) = (Routes.Loop().PoseAt(5.25), DateTime.UnixEpoch.AddSeconds(1.8e9 + 5));
        var marks = folder.Write("marks.csv", FormattableString.Invariant(
            $"from,to,x,y,yaw\n{start:O},{start.AddSeconds(0.5):O},{pose.Position.X},{pose.Position.Y},{pose.Yaw}\n"));

        var marked =
            await AgvEdgeProcess.RunAsync("calibrate", folder["capture"], "--marks", marks, "--out", folder["marked.json"]);
        var blind = await AgvEdgeProcess.RunAsync("calibrate", folder["capture"], "--out", folder["blind.json"]);

        Assert.Contains("one place", marked.Output + marked.Error, StringComparison.Ordinal);
        Assert.Contains("no truth", blind.Output + blind.Error, StringComparison.Ordinal);
        Assert.True(File.Exists(folder["marked.json"]) && File.Exists(folder["blind.json"]));
    }

    [Theory]
    [InlineData("", "no marks")]
    [InlineData("5,2,0,0,0", "line 2: to is not after from")]
    [InlineData("0,2,0,0,90", "yaw (deg)")]
    [InlineData("0,2,0,0,0\n1,3,1,1,0", "line 3: its time overlaps that of line 2")]
    [InlineData("14:05,14:06,0,0,0", "a timestamp like")]
    [InlineData("0,2026-03-01T14:05:30Z,0,0,0", "mixed")]
    [InlineData("0,2,0,0,0\n7,9,1,1,0", "line 3: no range lies between")]
    public void AWrongMarkIsNamed(string rows, string expected)
    {
        var refusal = Assert.Throws<InputException>(() =>
        {
            var marks = new FloorMarks(folder.Write("marks.csv", $"from,to,x,y,yaw\n{rows}\n"), 0);
            marks.PoseAt(1);
            marks.RequireAllVisited();
        });

        Assert.Contains(expected, refusal.Message, StringComparison.Ordinal);
    }
}
