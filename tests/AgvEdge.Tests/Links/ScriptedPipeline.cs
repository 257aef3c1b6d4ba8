using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Links;

/// <summary>A pipeline in virtual time whose drivers report what the test tells them to.</summary>
internal sealed class ScriptedPipeline : IEpochSink, ILinkLog
{
    private readonly List<ScriptedDriver> drivers = [];

    public ScriptedPipeline(int tagCount, double epoch = 0.1, bool withDeviceIds = false)
    {
        var protocol = new Protocol("scripted", 9600, false, context =>
        {
            drivers.Add(new(context.Host));
            return drivers[^1];
        });
        var tags = Enumerable.Range(0, tagCount)
            .Select(
                i => new TagSettings($"tag{i}", $"/dev/port{i}", protocol, DeviceId: withDeviceIds ? (ulong)(100 + i) : null));
        Pipeline = new([.. tags], ["0", "1", "2", "3"], epoch, this, this);
        Pipeline.Start(0);
        for (var tag = 0; tag < tagCount; tag++)
        {
            Pipeline.Opened(tag, 0);
        }
    }

    public RangePipeline Pipeline { get; }

    public double Now { get; private set; }

    public List<(double ClosedAt, double Time, RangeMeasurement[] Ranges)> Epochs { get; } = [];

    public List<string> Warnings { get; } = [];

    public static Reading[] SomeReadings(double metres = 5) => [new(0, metres), new(1, metres + 1)];

    public void RunUntil(double time)
    {
        while (Pipeline.Deadline <= time)
        {
            Pipeline.Tick(Now = Math.Max(Now, Pipeline.Deadline));
        }

        Now = time;
    }

    /// <summary>Lets bytes arrive on which the tag's driver does <paramref name="act"/>.</summary>
    public void Arrive(int tag, double time, Action<ITagHost> act)
    {
        RunUntil(time);
        drivers[tag].Next = act;
        Pipeline.Receive(tag, [0], time);
    }

    public void Report(int tag, double time) => Arrive(tag, time, host => host.Report(new(time), SomeReadings()));

    public long Count(int tag, TagCounter counter) => Pipeline.Health(tag, Now).Counters[counter];

    public void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges) => Epochs.Add((Now, time, ranges.ToArray()));

    public void Inform(string message)
    {
    }

    public void Warn(string message) => Warnings.Add(message);

    private sealed class ScriptedDriver(ITagHost host) : ITagDriver
    {
        public Action<ITagHost> Next { get; set; }

        public double Deadline => double.PositiveInfinity;

        public void Start(double now)
        {
        }

        public void Receive(ReadOnlySpan<byte> bytes, double now) => Next(host);

        public void Tick(double now)
        {
        }
    }
}
