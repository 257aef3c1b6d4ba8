using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;

namespace AgvEdge.Tests.Commands;

public sealed class SolveAndBenchTests : IDisposable
{
    private readonly TempFolder folder = RecordingFolder.Simulate(epochs: 50);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task SolveWritesTheSameRightPosesToAPipeAndToAFile()
    {
        var piped = await AgvEdgeProcess.RunAsync("solve", folder.Path, "--height", "0.3", "--plain");
        var filed = await AgvEdgeProcess.RunAsync(
            "solve", folder.Path, "--height", "0.3", "--plain", "--out", folder["poses.csv"]);

        Assert.Equal((0, 0, ""), (piped.ExitCode, filed.ExitCode, filed.Output));
        Assert.Equal(piped.Output, await File.ReadAllTextAsync(folder["poses.csv"]));
        Assert.Contains("errors of 50 ok poses", piped.Error);
        Assert.StartsWith(PoseCsvWriter.Header, piped.Output);
        var rows = piped.Output.TrimEnd().Split('\n')[1..];
        Assert.Equal(50, rows.Length);
        Assert.All(rows.Select(row => row.Split(',')), cells =>
        {
            double Cell(int index) => double.Parse(cells[index], CultureInfo.InvariantCulture);

            var truth = Routes.Loop().PoseAt(Cell(0)).Position;
            Assert.InRange(double.Hypot(Cell(2) - truth.X, Cell(3) - truth.Y), 0, 0.5);
        });
    }

    [Theory]
    [InlineData("--max-coast", "0", true)]
    [InlineData("--alert-limit", "0.02", false)]
    [InlineData("--yaw-alert-limit", "0.002", false)]
    [InlineData("--lasting-bias", "5", false)]
    public async Task TheLimitsDecideWhatIsOk(string option, string value, bool anyOk)
    {
        var result = await AgvEdgeProcess.RunAsync("solve", folder.Path, "--height", "0.3", option, value);

        Assert.Equal((0, anyOk), (result.ExitCode, result.Output.Contains(",ok,", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task AWrongRecordingWritesNothing()
    {
        await File.AppendAllTextAsync(folder["ranges.csv"], "9,T1,A99,5\n");
        var result = await AgvEdgeProcess.RunAsync("solve", folder.Path);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("unknown anchor 'A99'", result.Error);
    }

    [Fact]
    public async Task EveryWrongOptionIsNamed()
    {
        var result = await AgvEdgeProcess.RunAsync(
            "solve", folder.Path, "--sigma", "0", "--height", "0,3", "--epoch", "NaN", "--mode", "flat");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.All(["--sigma", "--height", "--epoch", "flat"], name => Assert.Contains(name, result.Error));
    }

    [Fact]
    public async Task BenchPrintsItsFiguresAndSeesNoAllocation()
    {
        var result = await AgvEdgeProcess.RunAsync("bench", folder.Path, "--height", "0.3");

        Assert.Equal(0, result.ExitCode);
        using var json = JsonDocument.Parse(result.Output);
        double Figure(string name) => json.RootElement.GetProperty(name).GetDouble();

        Assert.Equal((50, 0), (Figure("epochs"), Figure("allocatedBytesPerEpoch")));
        Assert.True(Figure("meanMicroseconds") > 0);
        Assert.InRange(Figure("p99Microseconds"), 0.001, Figure("maxMicroseconds"));
    }
}
