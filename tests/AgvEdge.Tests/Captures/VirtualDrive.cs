using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Localization;
using AgvEdge.Replaying;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Captures;

/// <summary>The daemon's pipeline on simulated tags in simulated time, captured as it goes. The benchmarks use it too.</summary>
internal sealed class VirtualDrive : ILinkTap
{
    private readonly RigTag[] tags;
    private readonly ITagPort[] ports;
    private readonly EventWriter events = new(CaptureRecorder.BufferBytes);
    private RangePipeline pipeline;

    public VirtualDrive(params string[] protocols)
    {
        var rig = new RigSettings([.. protocols.Select(Protocol.Find)], Routes.Loop(), new(seed: 3));
        tags = [.. protocols.Select((_, i) => new RigTag(rig, i, new MemoryLine($"/dev/uwb{i}")))];
        ports = [.. tags.Select(tag => ((MemoryLine)tag.Line).Link.Open())];
        Configuration = new()
        {
            VehicleId = "agv",
            Anchors = [.. Warehouse.Anchors.Select((anchor, i) => anchor with { Id = rig.AnchorIds[i] })],
            Tags = [.. tags.Select(tag => new MountedTag(tag.Settings with { DeviceId = null }, tag.Position))],
            Localizer = new() { Height = Warehouse.Height },
        };
    }

    public EdgeConfiguration Configuration { get; }

    public void Run(double seconds, string folder, long maxBytes, params IPoseSink[] sinks)
    {
        using var store = new CaptureFolder(folder, maxBytes, DriveCapture.HeaderOf(Configuration));
        pipeline = Configuration.CreatePipeline(new PoseStage(Configuration, sinks), new PoseList());
        (pipeline.Tap, pipeline.Writer) = (this, (tag, bytes) => ports[tag].Write(bytes));
        pipeline.Start(0);
        for (var tag = 0; tag < tags.Length; tag++)
        {
            pipeline.Opened(tag, 0);
        }

        var buffer = new byte[4096];
        for (long millisecond = 1; millisecond <= seconds * 1000; millisecond++)
        {
            Step(MonotonicClock.Seconds(1000 * millisecond), buffer);
            if (millisecond % 250 == 0 && !events.Payload.IsEmpty)
            {
                store.Append(events.Payload);
                events.Clear();
            }
        }

        store.Finish();
    }

    public void Record(LinkEvent kind, int tag, double time, ReadOnlySpan<byte> bytes)
    {
        if (events.Payload.IsEmpty)
        {
            events.Open(time, DateTimeOffset.UnixEpoch.AddSeconds(1.8e9 + time), pipeline);
        }

        events.Add(kind, tag, time, bytes);
    }

    private void Step(double now, byte[] buffer)
    {
        for (var tag = 0; tag < tags.Length; tag++)
        {
            tags[tag].Serve(now);
            if (ports[tag].Read(buffer) is > 0 and var count)
            {
                pipeline.Receive(tag, buffer.AsSpan(0, count), now);
            }
        }

        if (now >= pipeline.Deadline)
        {
            pipeline.Tick(now);
        }
    }
}

/// <summary>Keeps the poses and warnings of a drive or a replay.</summary>
internal sealed class PoseList : IPoseSink, IReplaySink, ILinkLog
{
    public List<(long Seq, PoseEstimate Estimate)> Poses { get; } = [];

    public List<string> Warnings { get; } = [];

    public static PoseList Replayed(string path, EdgeConfiguration instead = null)
    {
        var list = new PoseList();
        new Replay(instead, list, list).Play(Replay.FilesAt(path));
        return list;
    }

    public void OnPose(in SolvedEpoch epoch) => Poses.Add((epoch.Seq, epoch.Estimate));

    public void OnPose(in SolvedEpoch epoch, in ReplayStamp stamp) => Poses.Add((stamp.Seq, epoch.Estimate));

    public void Inform(string message)
    {
    }

    public void Warn(string message) => Warnings.Add(message);
}
