using System.Text;
using System.Text.Json;
using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Tests.Configuration;
using AgvEdge.Web;
using Microsoft.AspNetCore.Http;
using Serilog.Core;

namespace AgvEdge.Tests.Web;

public sealed class LiveBoardTests : IDisposable
{
    private readonly ConfigurationFolder folder = new();
    private readonly PosePublisher publisher = new(new(), "v", "m", Logger.None);
    private readonly EdgeConfiguration configuration;
    private readonly LiveBoard board;
    private double now = 1000;

    public LiveBoardTests()
    {
        configuration = folder.Load(ConfigurationFolder.Minimal);
        board = new(configuration, () => now);
    }

    public void Dispose()
    {
        publisher.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void APoseAllocatesNothingAndDoesNotWaitForAViewerWhoIsReading()
    {
        var (ranges, outcomes) = (new RangeMeasurement[Localizer.MaxRanges], new RangeOutcome[Localizer.MaxRanges]);
        long allocated = -1;
        var poses = new Thread(() =>
        {
            Drive();
            allocated = Allocations.During(Drive);
        });
        Add(PoseState.Ok, bound: 0.25);

        var seen = board.Read((epoch, _) =>
        {
            poses.Start();
            return (poses.Join(TimeSpan.FromSeconds(30)), epoch.Pose.Estimate.Bound);
        });

        Assert.Equal((true, 0.25), seen);
        Assert.Equal(0, allocated);

        void Drive()
        {
            for (var i = 0; i < 10; i++, now += 0.3)
            {
                board.OnPose(new() { Estimate = new() { State = PoseState.Ok }, Ranges = ranges, Outcomes = outcomes });
            }
        }
    }

    [Theory]
    [InlineData(PoseState.Ok, 0.9, 200, "ok\n")]
    [InlineData(PoseState.Coasting, 0, 200, "coasting (no-ranges): ")]
    [InlineData(PoseState.Unreliable, 0, 503, "unreliable (no-ranges): ")]
    [InlineData(PoseState.Lost, 0, 503, "lost (no-ranges): ")]
    [InlineData(PoseState.Ok, 1.1, 503, "stale: ")]
    public void HealthFollowsTheStateAndItsAge(PoseState state, double age, int status, string start)
    {
        Assert.Equal(503, HealthCheck.Of(board, 0.1).Status);
        Add(state);
        now += age;

        var reply = HealthCheck.Of(board, 0.1);

        Assert.Equal(status, reply.Status);
        Assert.StartsWith(start, Encoding.UTF8.GetString(reply.Body));
    }

    [Fact]
    public void TheHistoryKeepsTheWorstOfEachOfTheLastSeconds()
    {
        for (var second = 0; second < 1000; second++)
        {
            now++;
            Add(PoseState.Ok, bound: second);
            Add(second % 2 == 0 ? PoseState.Lost : PoseState.Coasting);
            Add(PoseState.Ok);
        }

        var history = JsonElement.Parse(new PageData(configuration, board, publisher, null).Health().Body).GetProperty("history");

        Assert.Equal(
            Enumerable.Range(700, 300).Select(second => (999.0 - second, second % 2 == 0 ? "lost" : "coasting", (double)second)),
            history.EnumerateArray().Select(each =>
                (each.GetProperty("age").GetDouble(), each.GetProperty("state").GetString(), each.GetProperty("bound").GetDouble())));
    }

    [Fact]
    public void MetricsCountWhatHappened()
    {
        board.OnPose(new()
        {
            Estimate = new() { State = PoseState.Ok, Bound = 0.5 },
            SolveSeconds = 0.002,
            Ranges = [new(0, 0, 2, 5), new(0, 1, 2, 5), new(0, 1, 3, 5)],
            Outcomes = [new(true, 0), new(false, 1), new(true, 0)],
        });

        var text = Encoding.UTF8.GetString(Metrics.Of(configuration with { MapId = "a\"b\\c\n" }, board, publisher).Body);

        string[] expected =
        [
            """info{vehicle="agv-1",map="a\"b\\c\n"} 1""",
            """epochs_total{state="ok"} 1""",
            """epochs_total{state="lost"} 0""",
            """solve_seconds_bucket{le="0.001"} 0""",
            """solve_seconds_bucket{le="0.0025"} 1""",
            """solve_seconds_bucket{le="+Inf"} 1""",
            "bound_meters 0.5",
            $"tag_ranges_total{{tag=\"{configuration.TagPoints[1].Id}\"}} 2",
            $"tag_rejected_ranges_total{{tag=\"{configuration.TagPoints[0].Id}\"}} 0",
            $"anchor_rejected_ranges_total{{anchor=\"{configuration.Anchors[2].Id}\"}} 1",
        ];
        Assert.All(expected, line => Assert.Contains($"\nagv_edge_{line}\n", text));
        Assert.DoesNotContain($"anchor=\"{configuration.Anchors[0].Id}\"", text);
    }

    [Fact]
    public void EveryMetricIsDocumented()
    {
        var served = Encoding.UTF8.GetString(Metrics.Of(configuration, board, publisher).Body).Split('\n')
            .Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal)).Select(line => line.Split(' ')[2]);
        var documented = File.ReadLines(Path.Combine(Repository.Root, "docs", "metrics.md"))
            .Where(line => line.StartsWith("| `agv_edge_", StringComparison.Ordinal)).Select(line => line.Split('`')[1]);

        Assert.Equal(served, documented);
    }

    [Theory]
    [InlineData("LOCALHOST:9000", true, 200)]
    [InlineData("[::1]:8080", true, 200)]
    [InlineData("localhost.example.com", true, 403)]
    [InlineData("127.0.0.1.example.com", true, 403)]
    [InlineData("xn--", true, 403)]
    [InlineData("agv-1.example.com", false, 200)]
    public async Task OnlyOnLoopbackIsAForeignHostRefused(string host, bool onLoopback, int status)
    {
        var context = new DefaultHttpContext { Request = { Method = "GET", Path = "/metrics", Headers = { Host = host } } };

        await new WebRoutes(configuration, board, publisher, null).AnswerAsync(context, onLoopback);

        Assert.Equal(status, context.Response.StatusCode);
    }

    [Theory]
    [InlineData("8080")]
    [InlineData("localhost")]
    [InlineData("127.0.0.1:80")]
    [InlineData("[::1]:80")]
    public void AnAddressMustBeOne(string text) => Assert.Contains(
        "an IP address",
        Assert.Throws<InputException>(() => folder.Load(ConfigurationFolder.Minimal, $"AGVEDGE_WEB__ADDRESS={text}")).Message);

    private void Add(PoseState state, double bound = 0) => board.OnPose(new()
    {
        Estimate = new() { State = state, Reason = state == PoseState.Ok ? null : PoseReason.NoRanges, Bound = bound },
    });
}
