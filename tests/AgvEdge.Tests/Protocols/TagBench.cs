using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>Runs drivers against stand-ins in made-up time. Bytes take one step to cross a line.</summary>
internal sealed class TagBench(params int[] anchors)
{
    private const double Step = 0.001;

    private readonly RadioTurn radio = new();
    private readonly List<BenchTag> tags = [];

    public double Now { get; private set; }

    public BenchTag Add(TagSettings settings, Func<ITagSurroundings, ISimulatedTag> createDevice = null)
    {
        var tag = new BenchTag();
        tag.Driver = tag.Host.Drive(settings, anchors, radio);
        tag.Device = createDevice?.Invoke(tag)
            ?? SimulatedTags.Create(settings.Protocol, new((ulong)tags.Count + 1, Phase: 0.05), tag);
        tag.Driver.Start(Now);
        tags.Add(tag);
        return tag;
    }

    /// <summary>Lets time pass with nothing running, as when the host is stalled.</summary>
    public void Stall(double seconds) => Now += seconds;

    public void Run(double seconds)
    {
        for (var steps = Math.Round(seconds / Step); steps > 0; steps--)
        {
            Now += Step;
            tags.ForEach(tag => tag.Turn(Now));
        }
    }
}

internal sealed class BenchTag : ITagSurroundings
{
    private readonly List<byte> toHost = [];

    public RecordingHost Host { get; } = new();

    public ITagDriver Driver { get; set; }

    public ISimulatedTag Device { get; set; }

    public Func<double, Reading[]> Hears { get; set; } = _ => [];

    /// <summary>While set, the device gets no bytes.</summary>
    public bool Deaf { get; set; }

    public List<(double Time, byte[] Bytes)> Requests { get; } = [];

    /// <summary>Every turn's time and bytes, to play to another driver.</summary>
    public List<(double Time, byte[] Bytes)> Calls { get; } = [];

    public void Send(ReadOnlySpan<byte> bytes) => toHost.AddRange(bytes);

    public ReadOnlySpan<Reading> Measure(double now) => Hears(now);

    public void Turn(double now)
    {
        var arrived = toHost.ToArray();
        toHost.Clear();
        if (now >= Device.Deadline)
        {
            Device.Tick(now);
        }

        while (Requests.Count < Host.Sent.Count)
        {
            var request = Host.Sent[Requests.Count];
            Requests.Add((now, request));
            if (!Deaf)
            {
                Device.Receive(request, now);
            }
        }

        Calls.Add((now, arrived));
        Serve(Driver, arrived, now);
        Assert.True(Driver.Deadline > now, "A driver that stays due would spin the serial loop.");
    }

    public static void Serve(ITagDriver driver, byte[] arrived, double now)
    {
        if (arrived.Length > 0)
        {
            driver.Receive(arrived, now);
        }

        if (now >= driver.Deadline)
        {
            driver.Tick(now);
        }
    }
}
