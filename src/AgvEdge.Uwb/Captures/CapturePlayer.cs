using AgvEdge.Localization;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Uwb.Captures;

/// <summary>
/// Tells a pipeline what the daemon's was told. While a driver says just what the capture shows it to have said, it is in the
/// same state as then and gives the same rounds. Once it does not, it is replaced by one that only listens.
/// </summary>
internal sealed class CapturePlayer
{
    private const int MostUnconfirmed = 4096;

    private readonly RangePipeline pipeline;
    private readonly IReadOnlyList<int> tagOfPort;
    private readonly TagState[] states = new TagState[Localizer.MaxTags];
    private readonly Talk[] talks;
    private bool begun;
    private double openedAt;
    private DateTime openedAtUtc;

    /// <param name="tagOfPort">For each tag of the capture, its index in the pipeline, or -1 to leave it out.</param>
    public CapturePlayer(RangePipeline pipeline, IReadOnlyList<int> tagOfPort)
    {
        (this.pipeline, this.tagOfPort) = (pipeline, tagOfPort);
        talks = [.. pipeline.Tags.Select(_ => new Talk())];
        pipeline.Writer = (tag, bytes) => talks[tag].Say(bytes);
    }

    /// <summary>How many epochs the daemon had published before the first block played.</summary>
    public long EpochsBefore { get; private set; }

    /// <summary>What the vehicle's wall clock said at a time of the block being played.</summary>
    public DateTime UtcAt(double time) =>
        new(
            (long)Int128.Clamp(
                openedAtUtc.Ticks + (Int128)((time - openedAt) * TimeSpan.TicksPerSecond), 0,
                DateTime.MaxValue.Ticks), DateTimeKind.Utc);

    /// <returns>False if the block makes no sense.</returns>
    public bool Play(ReadOnlySpan<byte> block)
    {
        var events = new EventReader(block, states);
        if (events.IsDamaged || events.TagCount != tagOfPort.Count || events.OpenedAt < openedAt)
        {
            return false;
        }

        (openedAt, openedAtUtc) = (events.OpenedAt, events.OpenedAtUtc);
        if (!begun)
        {
            Begin(events.EpochsBefore);
        }

        while (events.MoveNext())
        {
            if (events.Kind != LinkEvent.Sent)
            {
                CheckTalks();
            }

            Apply(events.Kind, tagOfPort[events.Tag], events.Time, events.Bytes);
        }

        return !events.IsDamaged;
    }

    private void Begin(long epochsBefore)
    {
        (begun, EpochsBefore) = (true, epochsBefore);
        pipeline.Start(openedAt);
        for (var port = 0; port < tagOfPort.Count; port++)
        {
            if (tagOfPort[port] >= 0)
            {
                pipeline.Resume(tagOfPort[port], states[port]);
            }
        }
    }

    private void Apply(LinkEvent kind, int tag, double time, ReadOnlySpan<byte> bytes)
    {
        switch (kind)
        {
            case LinkEvent.Tick:
                pipeline.Tick(time);
                break;
            case LinkEvent.Stalled:
                pipeline.Stalled(time);
                break;
            case LinkEvent.Received when tag >= 0:
                pipeline.Receive(tag, bytes, time);
                break;
            case LinkEvent.Sent when tag >= 0:
                talks[tag].Confirm(bytes);
                break;
            case LinkEvent.Opened when tag >= 0:
                talks[tag].Restart(active: true);
                pipeline.Opened(tag, time);
                break;
            case LinkEvent.Closed when tag >= 0:
                pipeline.Closed(tag, null);
                break;
        }
    }

    private void CheckTalks()
    {
        for (var tag = 0; tag < talks.Length; tag++)
        {
            if (talks[tag].HasStrayed)
            {
                talks[tag].Restart(active: false);
                pipeline.Overhear(tag);
            }
        }
    }

    /// <summary>What a driver has said and the capture has yet to confirm.</summary>
    private sealed class Talk
    {
        private readonly byte[] said = new byte[MostUnconfirmed];
        private int length;
        private int confirmed;
        private bool active;
        private bool differs;

        public bool HasStrayed => active && (differs || confirmed < length);

        public void Restart(bool active) => (this.active, differs, length, confirmed) = (active, false, 0, 0);

        public void Say(ReadOnlySpan<byte> bytes)
        {
            (length, confirmed) = confirmed == length ? (0, 0) : (length, confirmed);
            differs |= !bytes.TryCopyTo(said.AsSpan(length));
            length += differs ? 0 : bytes.Length;
        }

        public void Confirm(ReadOnlySpan<byte> bytes)
        {
            differs |= !said.AsSpan(confirmed..length).StartsWith(bytes);
            confirmed += differs ? 0 : bytes.Length;
        }
    }
}
