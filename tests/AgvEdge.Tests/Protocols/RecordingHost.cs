using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>Keeps all that a driver does.</summary>
internal sealed class RecordingHost : ITagHost
{
    private readonly int[] counts = new int[Enum.GetValues<TagCounter>().Length];

    /// <summary>While set, the host only counts, and so allocates nothing.</summary>
    public bool OnlyCounts { get; set; }

    public int ReadingCount { get; private set; }

    public List<byte[]> Sent { get; } = [];

    public List<(Round Round, Reading[] Readings)> Rounds { get; } = [];

    public HashSet<string> Complaints { get; } = new(capacity: 16);

    public ulong? DeviceId { get; private set; }

    public IEnumerable<Reading> Readings => Rounds.SelectMany(round => round.Readings);

    public int this[TagCounter counter] => counts[(int)counter];

    /// <summary>What a driver that is never started, as for a file, makes of these pieces.</summary>
    public static RecordingHost Decode(TagSettings settings, params IEnumerable<byte[]> pieces)
    {
        var host = new RecordingHost();
        var driver = host.Drive(settings);
        foreach (var piece in pieces)
        {
            driver.Receive(piece, 0);
        }

        return host;
    }

    public ITagDriver Drive(TagSettings settings, int[] anchors = null, RadioTurn radio = null) =>
        settings.Protocol.CreateDriver(new DriverContext(this, settings, anchors ?? [], radio ?? new RadioTurn()));

    public void Send(ReadOnlySpan<byte> bytes)
    {
        if (!OnlyCounts)
        {
            Sent.Add(bytes.ToArray());
        }
    }

    public void Report(in Round round, ReadOnlySpan<Reading> readings)
    {
        ReadingCount += readings.Length;
        if (!OnlyCounts)
        {
            Rounds.Add((round, readings.ToArray()));
        }
    }

    public void Count(TagCounter counter) => counts[(int)counter]++;

    public void Identify(ulong deviceId) => DeviceId = deviceId;

    public void Complain(string problem) => Complaints.Add(problem);
}
