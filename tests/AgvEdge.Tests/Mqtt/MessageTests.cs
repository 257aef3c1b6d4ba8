using System.Globalization;
using System.Text;
using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Tests.Mqtt;

public class MessageTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 13, 0, 0, 50, TimeSpan.FromHours(1));
    private static readonly double[] Covariance = [0.25, 0, 0, 0, 0.25, 0, 0, 0, 0.5];

    private static readonly PoseEstimate Good = new()
    {
        State = PoseState.Ok,
        Pose = new(new(500_000.5, 5_400_000, 0.3), 0, -1e-9, 1.25),
        Velocity = new(1, 0, -0.1),
        Bound = 0.15,
        YawBound = 0.05,
        Ranges = 11,
        Rejected = 1,
    };

    [Fact]
    public void APoseIsSpeltAsControllersExpect()
    {
        var expected = """
            {"seq":7,"timestamp":"2025-03-01T12:00:00.050Z","state":"ok","reason":null,"mapId":"hall-1",
            "x":500000.500000,"y":5400000.000000,"z":0.300000,"roll":0.000000,"pitch":0.000000,"yaw":1.250000,
            "vx":1.000000,"vy":0.000000,"omega":-0.100000,"bound":0.150000,"yawBound":0.050000,"covariance":[
            0.250000000000000000,0.0000,0.0000,0.0000,0.250000000000000000,0.0000,0.0000,0.0000,0.500000000000000000],
            "ranges":11,"rejected":1}
            """;
        Assert.Equal(expected.ReplaceLineEndings(""), Write(Good, Covariance).GetRawText());
    }

    [Fact]
    public void ALostPoseIsNullFromXToTheCovariance()
    {
        var json = Write(Good with { State = PoseState.Lost, Reason = PoseReason.TooFewRanges }, []);

        var nulls = json.EnumerateObject().Where(each => each.Value.ValueKind == JsonValueKind.Null).Select(each => each.Name);
        Assert.Equal("x y z roll pitch yaw vx vy omega bound yawBound covariance", string.Join(' ', nulls));
        Assert.Equal("lost", json.GetProperty("state").GetString());
        Assert.Equal("too-few-ranges", json.GetProperty("reason").GetString());
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void APoseThatIsNotFiniteIsLost(double bad)
    {
        JsonElement[] messages =
        [
            Write(Good with { Pose = Good.Pose with { Position = new(0, bad, 0) } }, Covariance),
            Write(Good with { Pose = Good.Pose with { Yaw = bad } }, Covariance),
            Write(Good with { Bound = bad }, Covariance),
            Write(Good, [.. Covariance[1..], bad]),
        ];
        Assert.All(messages, json => Assert.Equal("lost", json.GetProperty("state").GetString()));
    }

    [Theory]
    [InlineData(Math.PI)]
    [InlineData(-Math.PI)]
    [InlineData(3.1415926)]
    public void RoundingKeepsTheYawWithinPi(double yaw)
    {
        var written = Write(Good with { Pose = Good.Pose with { Yaw = yaw } }, Covariance).GetProperty("yaw").GetDouble();

        Assert.InRange(written, -Math.PI, Math.PI);
        Assert.Equal(yaw, written, 1e-6);
    }

    [Fact]
    public void CovariancesOfAnySizeArriveExactlyAndInFixedNotation()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var sent = new double[36].Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-15, 20))).ToArray();
            sent[0] = double.MinValue;

            var written = Write(Good, sent).GetProperty("covariance").EnumerateArray().Select(each => $"{each}").ToArray();

            Assert.All(written, text => Assert.Matches(@"^-?\d+\.\d{4,}$", text));
            Assert.Equal(sent, written.Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
        }
    }

    [Fact]
    public void UsersTextStaysTextInTheStatus()
    {
        const string Awkward = "a\"},\n<é>\\";
        var tag = new TagStatus(Awkward, "/dev/uwb", "dwm1001")
        {
            Age = double.PositiveInfinity,
            Counters = new Dictionary<string, long> { ["DamagedFrame"] = 3 },
        };

        var json = Write(new VehicleStatus(Noon, [tag], [new(Awkward)]), StatusMessage.WriteOnline);

        Assert.Equal(Awkward, json.GetProperty("anchors")[0].GetProperty("id").GetString());
        Assert.Equal(Awkward, json.GetProperty("tags")[0].GetProperty("id").GetString());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("tags")[0].GetProperty("age").ValueKind);
        Assert.Equal(3, json.GetProperty("tags")[0].GetProperty("counters").GetProperty("damagedFrame").GetInt32());
    }

    [Fact]
    public void TheManualListsEveryStateAndReason()
    {
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "mqtt.md"));

        Assert.All(Enum.GetValues<PoseState>(), state => Assert.Contains($"| `{PoseNames.Of(state)}` |", manual));
        Assert.Equal(
            Enum.GetValues<PoseReason>().Select(
                reason => $"| `{PoseNames.Of(reason)}` | {ReasonAdvice.Of(reason).Meaning} | {ReasonAdvice.Of(reason).Cure} |"),
            manual.ReplaceLineEndings("\n").Split('\n')
                .SkipWhile(line => !line.StartsWith("| `reason` |", StringComparison.Ordinal))
                .Skip(2)
                .TakeWhile(line => line.Length > 0));
    }

    private static JsonElement Write(PoseEstimate estimate, double[] covariance)
    {
        var message = new PoseMessage("hall-1");
        message.Set(7, Noon, estimate, covariance);
        return Write(message, (json, content) => content.Write(json));
    }

    private static JsonElement Write<T>(T content, Action<Utf8JsonWriter, T> write)
    {
        using var payload = new JsonPayload();
        return JsonElement.Parse(Encoding.UTF8.GetString(payload.Write(content, write)));
    }
}
