using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Takes what a driver has to say to its tag.</summary>
internal delegate void TagWriter(int tag, ReadOnlySpan<byte> bytes);

/// <summary>
/// Bytes in, epochs out, for all the tags of a vehicle. It knows no port and no clock: the same calls with the same times
/// give the same epochs. One thread makes those calls; any may ask for <see cref="Health"/>.
/// </summary>
internal sealed class RangePipeline
{
    // After a stall, this many seconds are enough to drain the buffers of every port.
    private const double DrainTime = 0.02;

    private readonly EpochPacer pacer;
    private readonly TagChannel[] channels;
    private readonly ITagDriver[] drivers;
    private readonly Func<int, ITagDriver> createDriver;
    private readonly bool[] open;
    private readonly Lock gate = new();
    private double present;

    public RangePipeline(
        IReadOnlyList<TagSettings> tags, IReadOnlyList<string> anchorIds, double epochSeconds, IEpochSink sink, ILinkLog log)
    {
        (Tags, EpochSeconds) = (tags, epochSeconds);
        pacer = new(tags.Count, epochSeconds, sink);
        (channels, drivers, open) = (new TagChannel[tags.Count], new ITagDriver[tags.Count], new bool[tags.Count]);

        var radio = new RadioTurn(epochSeconds);
        var directories =
            tags.Select(tag => tag.Protocol).Distinct().ToDictionary(p => p, p => new AnchorDirectory(p, anchorIds, log));
        createDriver = i =>
            tags[i].Protocol.CreateDriver(new(channels[i], tags[i], tags[i].Protocol.AddressesOf(anchorIds), radio));
        for (var i = 0; i < tags.Count; i++)
        {
            channels[i] = new(i, this, pacer, directories[tags[i].Protocol], new(tags[i], pacer.RhythmOf(i), epochSeconds, log));
            drivers[i] = createDriver(i);
        }
    }

    public IReadOnlyList<TagSettings> Tags { get; }

    public double EpochSeconds { get; }

    public TagWriter? Writer { get; set; }

    public ILinkTap? Tap { get; set; }

    /// <summary>How many epochs have been passed on.</summary>
    public long Epochs => pacer.Count;

    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public double Deadline
    {
        get
        {
            var deadline = pacer.Deadline;
            for (var i = 0; i < drivers.Length; i++)
            {
                deadline = open[i] ? Math.Min(deadline, drivers[i].Deadline) : deadline;
            }

            return deadline;
        }
    }

    /// <summary>The usual seconds between two reports of a tag.</summary>
    public double PeriodOf(int tag) => pacer.RhythmOf(tag).Period;

    public TagState StateOf(int tag)
    {
        var rhythm = pacer.RhythmOf(tag);
        return new(
            channels[tag].DeviceId, double.IsFinite(rhythm.LastRound) ? rhythm.LastRound : null, rhythm.Period, rhythm.Reported);
    }

    public void Resume(int tag, in TagState state)
    {
        if (state.DeviceId is { } id)
        {
            channels[tag].Identify(id);
        }

        if (state.LastRound is { } lastRound)
        {
            pacer.RhythmOf(tag).Resume(lastRound, state.Period, state.Reported);
        }
    }

    public void Start(double now)
    {
        Note(LinkEvent.Started, 0, now);
        pacer.Start(now);
    }

    /// <summary>
    /// Gives a tag a driver that only listens, until its port next opens. A replay needs that when it joins a talk in the
    /// middle, or when today's driver would not have said what was said.
    /// </summary>
    public void Overhear(int tag) => (open[tag], drivers[tag]) = (false, createDriver(tag));

    public void Opened(int tag, double now)
    {
        lock (gate)
        {
            Note(LinkEvent.Opened, tag, now);
            open[tag] = true;
            channels[tag].Reset();
            channels[tag].Condition.Opened(now);
            drivers[tag].Start(now);
        }
    }

    /// <summary>The port is closed or would not open. The problem is null if it is only being reopened.</summary>
    public void Closed(int tag, string? problem)
    {
        lock (gate)
        {
            Note(LinkEvent.Closed, tag, present);
            open[tag] = false;
            channels[tag].Condition.Closed(problem);
        }
    }

    public void Receive(int tag, ReadOnlySpan<byte> bytes, double now)
    {
        lock (gate)
        {
            Note(LinkEvent.Received, tag, now, bytes);
            pacer.Advance(now);
            drivers[tag].Receive(bytes, now);
            channels[tag].Release();
            WatchForSilence(now);
        }
    }

    public void Tick(double now)
    {
        lock (gate)
        {
            Note(LinkEvent.Tick, 0, now);
            pacer.Advance(now);
            for (var i = 0; i < drivers.Length; i++)
            {
                if (open[i] && drivers[i].Deadline <= now)
                {
                    drivers[i].Tick(now);
                    channels[i].Release();
                }
            }

            WatchForSilence(now);
        }
    }

    /// <summary>The host has stood still until now, so nobody knows how old the waiting bytes are.</summary>
    public void Stalled(double now)
    {
        Note(LinkEvent.Stalled, 0, now);
        foreach (var channel in channels)
        {
            channel.StaleUntil = now + DrainTime;
        }
    }

    public TagHealth Health(int tag, double now)
    {
        lock (gate)
        {
            return channels[tag].Condition.Describe(now, channels[tag].DeviceId);
        }
    }

    public void Send(int tag, ReadOnlySpan<byte> bytes)
    {
        Writer?.Invoke(tag, bytes);
        Note(LinkEvent.Sent, tag, present, bytes);
    }

    private void Note(LinkEvent kind, int tag, double now, ReadOnlySpan<byte> bytes = default)
    {
        present = now;
        Tap?.Record(kind, tag, now, bytes);
    }

    private void WatchForSilence(double now)
    {
        foreach (var channel in channels)
        {
            channel.Condition.Watch(now);
        }
    }
}
