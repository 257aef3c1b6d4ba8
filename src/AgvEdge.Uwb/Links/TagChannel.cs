using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>
/// One tag's way from its driver to the epochs: only fresh distances from the right device to known anchors pass.
/// </summary>
internal sealed class TagChannel(
    int tag, RangePipeline pipeline, EpochPacer pacer, AnchorDirectory anchors, TagCondition condition)
    : ITagHost
{
    /// <summary>The most readings taken from one round.</summary>
    public const int MaxReadings = 256;

    /// <summary>A round that waited longer than this, in seconds, is dropped: a newer one is right behind it.</summary>
    private const double LatestRound = 0.1;

    private const int RoundsToIdentify = 20;
    private const string Nameless =
        "the device has not told its id, so deviceId cannot be checked and it is not used: remove deviceId";

    private readonly RoundClock clock = new(pipeline.EpochSeconds);
    private readonly ulong? wantedId = pipeline.Tags[tag].DeviceId;
    private readonly RangeMeasurement[] held = new RangeMeasurement[MaxReadings];
    private int heldCount = -1;
    private double heldArrival;
    private int namelessRounds;
    private string? mismatch;

    public TagCondition Condition => condition;

    public ulong? DeviceId { get; private set; }

    /// <summary>Rounds that arrive before this moment lay in a buffer while the host stood still.</summary>
    public double StaleUntil { get; set; } = double.NegativeInfinity;

    public void Reset()
    {
        clock.Reset();
        (DeviceId, namelessRounds, mismatch) = (null, 0, null);
    }

    public void Send(ReadOnlySpan<byte> bytes) => pipeline.Send(tag, bytes);

    public void Count(TagCounter counter) => condition.Count(counter);

    public void Complain(string problem) => condition.Complain(problem);

    public void Identify(ulong deviceId)
    {
        if (deviceId != DeviceId)
        {
            DeviceId = deviceId;
            mismatch = wantedId is null || wantedId == deviceId ? null : DescribeMismatch(deviceId);
            if (mismatch is not null)
            {
                condition.Complain(mismatch);
            }
        }
    }

    public void Report(in Round round, ReadOnlySpan<Reading> readings)
    {
        if (!IsRightDevice())
        {
            return;
        }

        if (!clock.Add(round, readings))
        {
            condition.Count(TagCounter.RepeatedRound);
            return;
        }

        condition.Count(TagCounter.LostRound, clock.Lost);
        if (clock.Lateness > LatestRound || round.Time < StaleUntil)
        {
            condition.Count(TagCounter.LateRound);
            return;
        }

        // A device with neither counter nor clock shows its backlog only by sending several rounds at once.
        if (heldCount >= 0 && round is { Counter: null, DeviceMilliseconds: null })
        {
            condition.Count(TagCounter.LateRound);
        }
        else
        {
            Release();
        }

        Hold(round.Time, readings[..Math.Min(readings.Length, MaxReadings)]);
    }

    /// <summary>Passes on the last round, once the driver has been through all the bytes that came with it.</summary>
    public void Release()
    {
        if (heldCount >= 0)
        {
            var ranges = held.AsSpan(0, heldCount);
            heldCount = -1;
            pacer.AddRound(tag, ranges, heldArrival);
            condition.RoundUsed(heldArrival, !ranges.IsEmpty);
        }
    }

    private void Hold(double arrival, ReadOnlySpan<Reading> readings)
    {
        (heldCount, heldArrival) = (0, arrival);
        foreach (ref readonly var reading in readings)
        {
            if (ReadingCheck.Fault(reading) is { } fault)
            {
                condition.Count(fault);
            }
            else if (!anchors.TryFind(reading.AnchorAddress, out var anchor))
            {
                condition.Count(TagCounter.UnknownAnchor);
            }
            else if (IsHeld(anchor))
            {
                condition.Count(TagCounter.HeldOverRange);
            }
            else
            {
                held[heldCount++] =
                    new(arrival - clock.Lateness, tag, anchor, reading.Metres, reading.FirstPathPower, reading.TotalPower);
            }
        }
    }

    private bool IsHeld(int anchor)
    {
        foreach (ref readonly var range in held.AsSpan(0, heldCount))
        {
            if (range.Anchor == anchor)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Two swapped tags turn the heading by 180° and fit the ranges perfectly, so doubt counts as no.</summary>
    private bool IsRightDevice()
    {
        if (wantedId is not null && DeviceId is null && ++namelessRounds == RoundsToIdentify)
        {
            condition.Complain(Nameless);
        }

        return wantedId is null || wantedId == DeviceId;
    }

    private string DescribeMismatch(ulong deviceId) =>
        pipeline.Tags.FirstOrDefault(other => other.DeviceId == deviceId) is { } owner
            ? $"the device here is that of tag {owner.Id}, so it is not used. {pipeline.Tags[tag].Id} and {owner.Id} are swapped: exchange their cables or ports, and give the ports stable names"
            : $"the device here has the id {deviceId:X}, not {wantedId:X}, so it is not used: correct its deviceId or port";
}
