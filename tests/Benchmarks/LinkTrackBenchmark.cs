using System.CommandLine;
using System.Text.Json;
using System.Threading.Channels;
using AgvEdge.Analysis.Devices;
using AgvEdge.Demo;
using AgvEdge.Tests.Support;
using AgvEdge.Uwb.Protocols;
using MQTTnet;

namespace AgvEdge.Benchmarks;

internal static class LinkTrackBenchmark
{
    private const int TagCount = 8;
    private const double Rate = 200;

    private static readonly string[] Losses = ["damagedFrame", "lostRound", "repeatedRound", "lateRound"];

    public static Command Create()
    {
        var seconds = new Option<int>("--seconds") { Description = "How long the tags send.", DefaultValueFactory = _ => 30 };
        return Benchmark.Create(
            "linktrack",
            $"Runs the daemon on {TagCount} LinkTrack tags at {Rate} Hz, on pseudo-terminals.",
            (executable, parsed) => RunAsync(executable, parsed.GetValue(seconds)),
            seconds);
    }

    private static async Task<bool> RunAsync(string executable, int seconds)
    {
        using var folder = new TempFolder();
        await using var broker = await EmbeddedBroker.StartAsync(null);
        List<CountedTag> tags = [];
        using var rig = new TagRig(Benchmark.Rig(Protocol.Find("linktrack"), TagCount) with
        {
            Period = 1 / Rate,
            StandIn = (_, settings, surroundings) =>
            {
                tags.Add(new(settings, surroundings));
                return tags[^1];
            },
        });

        var statuses =
            Channel.CreateBounded<JsonElement>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
            statuses.Writer.WriteAsync(JsonElement.Parse(received.ApplicationMessage.ConvertPayloadToString())).AsTask();
        await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer(broker.Settings.Host, broker.Settings.Port).Build());
        await client.SubscribeAsync("agv/+/status");

        var configuration = Benchmark.WriteConfiguration(folder, DemoVehicle.Configure(rig, broker.Settings));
        using var daemon = new MeasuredProcess(executable, "run", "--config", configuration);
        await NextHealthAsync(statuses.Reader);

        var (before, frames) = (daemon.Sample(), (int)(seconds * Rate));
        tags.ForEach(tag => tag.FramesToSend = frames);
        while (tags.Any(tag => tag.FramesToSend > 0))
        {
            await Task.Delay(100);
        }

        var after = daemon.Sample();
        var health = await NextHealthAsync(statuses.Reader);
        long Total(string counter) =>
            health.Sum(tag => tag.GetProperty("counters").TryGetProperty(counter, out var count) ? count.GetInt64() : 0);
        Console.WriteLine(
            $"{TagCount * frames} frames sent, {Total("goodFrame")} decoded; {string.Join(", ", Losses.Select(name => $"{name} {Total(name)}"))}");
        Console.WriteLine(after with { Wall = after.Wall - before.Wall, Processor = after.Processor - before.Processor });
        return Benchmark.Judge("every frame is decoded", Total("goodFrame") == TagCount * frames)
            & Benchmark.Judge("every frame is used", Losses.Sum(Total) == 0);
    }

    /// <summary>The tags in the first status that is a second newer than this call and has every port open.</summary>
    private static async Task<JsonElement[]> NextHealthAsync(ChannelReader<JsonElement> statuses)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var earliest = DateTimeOffset.UtcNow.AddSeconds(1);
        while (true)
        {
            var status = await statuses.ReadAsync(patience.Token);
            if (status.TryGetProperty("tags", out var tags)
                && status.GetProperty("timestamp").GetDateTimeOffset() > earliest
                && tags.EnumerateArray().All(tag => tag.GetProperty("connected").GetBoolean()))
            {
                return [.. tags.EnumerateArray()];
            }
        }
    }

    /// <summary>Sends an exact number of frames. Like a real tag, it leaves none out because the machine is busy.</summary>
    private sealed class CountedTag(SimulatedTagSettings settings, ITagSurroundings surroundings) : ISimulatedTag
    {
        private readonly SimulatedLinkTrack device = new(settings, surroundings);
        private volatile int framesToSend;
        private bool begun;

        public int FramesToSend
        {
            get => framesToSend;
            set => framesToSend = value;
        }

        public double Deadline => framesToSend > 0 ? device.Deadline : double.PositiveInfinity;

        public void Receive(ReadOnlySpan<byte> bytes, double now) => device.Receive(bytes, now);

        public void Tick(double now)
        {
            for (; Deadline <= now; framesToSend--)
            {
                device.Tick(begun ? device.Deadline : now);
                begun = true;
            }
        }
    }
}
