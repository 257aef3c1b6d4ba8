using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Probing;

/// <summary>A protocol's driver outside the daemon, and a tally of what it has made of the bytes.</summary>
internal sealed class TagListener : ITagHost
{
    // Far more than a tag hears from one place.
    private const int MaxAnchors = 256;
    private const int MaxComplaints = 16;

    // Shorter than any frame, so that each round is decoded at a time of its own.
    private const int Slice = 16;

    private readonly long[] counts = new long[Enum.GetValues<TagCounter>().Length];
    private readonly SortedDictionary<int, Reading> latest = [];
    private readonly List<string> complaints = [];
    private readonly RoundTimeline timeline;
    private long lostRounds;

    /// <param name="period">The seconds between the rounds of a device that has no clock.</param>
    /// <param name="anchors">The addresses to ask for, where the tag ranges on request.</param>
    public TagListener(Protocol protocol, double period = 0.1, IReadOnlyList<int>? anchors = null)
    {
        (Protocol, timeline) = (protocol, new(period));
        Driver = protocol.CreateDriver(new(this, new(protocol.Name, "", protocol), anchors ?? [], new(period)));
    }

    public Protocol Protocol { get; }

    public ITagDriver Driver { get; }

    /// <summary>Gets each range that is kept, with its time by the device's clock or else by round.</summary>
    public Action<double, Reading>? OnRange { get; set; }

    /// <summary>Gets what a started driver sends.</summary>
    public Action<ReadOnlySpan<byte>>? OnSend { get; set; }

    public ulong? DeviceId { get; private set; }

    public long Rounds { get; private set; }

    public long Ranges { get; private set; }

    public bool HasPowers { get; private set; }

    public bool IsTimedByDevice => timeline.FollowsDevice;

    /// <summary>The latest range to each anchor, by address.</summary>
    public IReadOnlyCollection<Reading> Anchors => latest.Values;

    public IReadOnlyList<string> Complaints => complaints;

    /// <summary>Whether the bytes are this protocol's. A frame amid damage may be chance, if it has no range or id.</summary>
    public bool Recognises =>
        Ranges > 0 || DeviceId is not null || this[TagCounter.GoodFrame] + Diagnoses > this[TagCounter.DamagedFrame];

    // A driver that only listens can complain only of what it has understood, such as a device in the wrong role.
    private int Diagnoses => OnSend is null ? complaints.Count : 0;

    // A driver may count the same gaps in its counter as the timeline does.
    public long this[TagCounter counter] =>
        counter == TagCounter.LostRound ? Math.Max(counts[(int)counter], lostRounds) : counts[(int)counter];

    public static TagListener[] For(IEnumerable<Protocol> protocols) =>
        [.. protocols.Select(protocol => new TagListener(protocol))];

    /// <summary>The one that made most of the same bytes, the first among equals; null if none knows them.</summary>
    public static TagListener? Best(IEnumerable<TagListener> listeners) => listeners
        .Where(listener => listener.Recognises)
        .MaxBy(listener => (listener.Ranges, -listener[TagCounter.DamagedFrame], -listener.Complaints.Count));

    /// <summary>Decodes bytes whose times are not known. The driver is not started, and so sends nothing.</summary>
    public void Decode(ReadOnlySpan<byte> bytes)
    {
        for (var start = 0; start < bytes.Length; start += Slice)
        {
            Driver.Receive(bytes.Slice(start, Math.Min(Slice, bytes.Length - start)), timeline.Next);
        }
    }

    void ITagHost.Send(ReadOnlySpan<byte> bytes) => OnSend?.Invoke(bytes);

    void ITagHost.Report(in Round round, ReadOnlySpan<Reading> readings)
    {
        if (!timeline.Add(round, readings))
        {
            counts[(int)TagCounter.RepeatedRound]++;
            return;
        }

        Rounds++;
        lostRounds += timeline.Lost;
        foreach (var reading in readings)
        {
            if (ReadingCheck.Fault(reading) is { } fault)
            {
                counts[(int)fault]++;
            }
            else
            {
                Keep(reading);
            }
        }
    }

    void ITagHost.Count(TagCounter counter) => counts[(int)counter]++;

    void ITagHost.Identify(ulong deviceId) => DeviceId = deviceId;

    void ITagHost.Complain(string problem)
    {
        if (complaints.Count < MaxComplaints && !complaints.Contains(problem))
        {
            complaints.Add(problem);
        }
    }

    private void Keep(Reading reading)
    {
        Ranges++;
        HasPowers |= reading.FirstPathPower is not null || reading.TotalPower is not null;
        if (latest.Count < MaxAnchors || latest.ContainsKey(reading.AnchorAddress))
        {
            latest[reading.AnchorAddress] = reading;
        }

        OnRange?.Invoke(timeline.Time, reading);
    }
}
