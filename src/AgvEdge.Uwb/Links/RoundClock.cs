using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Reads a device's counter and clock for rounds that were lost, are repeated, or waited in a buffer.</summary>
internal sealed class RoundClock(double assumedPeriod)
{
    // Lateness drains by this share of the time that passes, which is far more than any crystal drifts.
    private const double Drain = 0.02;

    // No buffer holds more; a longer step is a restart of the device.
    private const double LongestStep = 600;
    private const int MostLost = 10_000;

    // A device's clock counts milliseconds, so at 200 Hz a step of 6 can follow steps of 4 with no round between.
    private const double DeviceTick = 0.001;

    private readonly Cadence rounds = new(assumedPeriod);
    private readonly Cadence roundsByDevice = new(assumedPeriod);
    private Round? last;
    private int lastFingerprint;
    private double spanStart;
    private int spanRounds;

    /// <summary>How long before its arrival the last round was made, in seconds.</summary>
    public double Lateness { get; private set; }

    /// <summary>The rounds missing before the last one.</summary>
    public int Lost { get; private set; }

    public void Reset() => (last, Lateness) = (null, 0);

    /// <returns>False if the round is the last one again.</returns>
    public bool Add(in Round round, ReadOnlySpan<Reading> readings)
    {
        var fingerprint = Fingerprint(readings);
        var numbered = round.Counter is not null || round.DeviceMilliseconds is not null;
        Lost = 0;
        if (last is not { } before || !numbered)
        {
            (spanStart, spanRounds) = (round.Time, 0);
        }
        else if (Repeats(before, round) && fingerprint == lastFingerprint)
        {
            return false;
        }
        else
        {
            Follow(before, round);
        }

        (last, lastFingerprint) = (round, fingerprint);
        return true;
    }

    private static bool Repeats(in Round before, in Round round) =>
        round.Counter is null ? round.DeviceMilliseconds == before.DeviceMilliseconds : round.Counter == before.Counter;

    private static int Fingerprint(ReadOnlySpan<Reading> readings)
    {
        var sum = 0;
        foreach (var reading in readings)
        {
            sum = unchecked(31 * sum + reading.AnchorAddress + reading.Metres.GetHashCode());
        }

        return sum;
    }

    /// <summary>Counters of 8, 16 and 32 bits are in use; one that falls has wrapped at the smallest size that held it.</summary>
    private static long StepsBetween(uint before, uint after) =>
        after >= before ? after - before : after + (before < 1 << 8 ? 1L << 8 : before < 1 << 16 ? 1L << 16 : 1L << 32) - before;

    private void Follow(in Round before, in Round round)
    {
        var waited = round.Time - before.Time;
        var byClock = unchecked(round.DeviceMilliseconds - before.DeviceMilliseconds) / 1000.0;
        var steps = before.Counter is { } from && round.Counter is { } to ? StepsBetween(from, to)
            : byClock > 0 ? StepsIn(byClock.Value) : 1;
        if (byClock > LongestStep || steps > MostLost)
        {
            (Lateness, spanStart, spanRounds) = (0, round.Time, 0);
            return;
        }

        Lost = (int)Math.Max(steps - 1, 0);
        Pace(round.Time, round.Counter is null ? 1 : (int)Math.Max(steps, 1));

        // A backlog drains faster than it was made. Rounds that come at their usual pace are current, whatever came before.
        var made = Math.Max(byClock ?? steps * rounds.Period, rounds.Period);
        var atPace = waited > 0.75 * made && waited < 1.25 * made;
        Lateness = !rounds.IsKnown || atPace ? 0 : Math.Max(0, Lateness + waited - (1 + Drain) * made);
    }

    /// <summary>
    /// Goes by the device's clock alone: on the host's, a backlog shortens the period and whole rounds seem lost.
    /// </summary>
    private long StepsIn(double deviceSeconds)
    {
        var steps = roundsByDevice.IsKnown ? (long)Math.Round((deviceSeconds - DeviceTick) / roundsByDevice.Period) : 1;
        roundsByDevice.Add(deviceSeconds);
        return steps;
    }

    /// <summary>Measures the period over spans of 50 ms or more, in which the bunching of a USB adapter evens out.</summary>
    private void Pace(double now, int steps)
    {
        spanRounds += steps;
        if (now - spanStart >= 0.05)
        {
            rounds.Add((now - spanStart) / spanRounds);
            (spanStart, spanRounds) = (now, 0);
        }
    }
}
