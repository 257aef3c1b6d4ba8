using AgvEdge.Analysis.Devices;
using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Links;

/// <summary>The whole way from a serial byte to a pose, for every protocol, with only the host's side counted.</summary>
public class PipelineAllocationTests
{
    private static readonly Point3[] Anchors = [new(0, 0, 2), new(12, 0, 2.5), new(12, 9, 2), new(0, 9, 3)];
    private static readonly Point3[] Tags = [new(1, 0.5, 0), new(1, -0.5, 0), new(-1, 0, 0)];

    public static TheoryData<string> Protocols => [.. Protocol.All.Select(protocol => protocol.Name)];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void NothingAllocatesAfterStartUp(string protocol)
    {
        var (bytes, good) = Drive(Protocol.Find(protocol), wasteful: false);
        Assert.Equal(0, bytes);
        Assert.InRange(good, 90, 101);
    }

    [Fact]
    public void TheGuardTrips() => Assert.NotEqual(0, Drive(Protocol.All[0], wasteful: true).Bytes);

    private static (long Bytes, int Good) Drive(Protocol protocol, bool wasteful)
    {
        var sink = new LocatingSink(wasteful);
        var pipeline = new RangePipeline(
            [.. Tags.Select((_, i) => new TagSettings($"t{i}", $"p{i}", protocol))],
            [.. Anchors.Select((_, i) => protocol.AnchorId(i))],
            0.1,
            sink,
            new ScriptedPipeline(1));
        var benches = Tags.Select((tag, i) => new Bench(protocol, i)).ToArray();
        pipeline.Writer = (tag, request) => benches[tag].Port.Write(request);
        pipeline.Start(0);
        Enumerable.Range(0, Tags.Length).ToList().ForEach(tag => pipeline.Opened(tag, 0));

        var buffer = new byte[4096];
        long allocated = 0;
        for (var millisecond = 0; millisecond < 15_000; millisecond++)
        {
            var now = millisecond / 1000.0;
            (allocated, sink.Good) = millisecond == 5000 ? (0, 0) : (allocated, sink.Good);
            Array.ForEach(benches, bench => bench.Advance(now, buffer));
            allocated += Allocations.During(() =>
            {
                for (var tag = 0; tag < Tags.Length; tag++)
                {
                    if (benches[tag].Port.Read(buffer) is > 0 and var count)
                    {
                        pipeline.Receive(tag, buffer.AsSpan(0, count), now);
                    }
                }

                pipeline.Tick(now);
            });
        }

        return (allocated, sink.Good);
    }

    private sealed class LocatingSink(bool wasteful) : IEpochSink
    {
        private readonly Localizer localizer = new(Anchors, Tags);

        public int Good { get; set; }

        public RangeMeasurement[] Kept { get; private set; }

        public void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges)
        {
            Kept = wasteful ? ranges.ToArray() : null;
            var estimate = localizer.Locate(time, ranges);
            Good += estimate.State == PoseState.Ok && (estimate.Pose.Position - Bench.Place).Length < 0.1 ? 1 : 0;
        }
    }

    private sealed class Bench : ITagSurroundings
    {
        public static readonly Point3 Place = new(5, 4, 0);

        private readonly MemoryLink link = new();
        private readonly ISimulatedTag device;
        private readonly Random noise;
        private readonly int tag;

        public Bench(Protocol protocol, int tag)
        {
            (this.tag, noise, Port) = (tag, new(tag), link.Open());
            device = SimulatedTags.Create(protocol, new((ulong)tag + 1, 0.1, tag * 0.01), this);
        }

        public ITagPort Port { get; }

        public void Advance(double now, byte[] buffer)
        {
            if (link.Read(buffer) is > 0 and var count)
            {
                device.Receive(buffer.AsSpan(0, count), now);
            }

            if (device.Deadline <= now)
            {
                device.Tick(now);
            }
        }

        public void Send(ReadOnlySpan<byte> bytes) => link.Write(bytes);

        public ReadOnlySpan<Reading> Measure(double now) =>
            Anchors
                .Select((anchor, i) => new Reading(i, (Place + Tags[tag] - anchor).Length + 0.06 * (noise.NextDouble() - 0.5)))
                .ToArray();
    }
}
