using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Probing;

/// <summary>Times rounds whose arrival is not known: by the device's clock, or else a period apart. Time never falls.</summary>
internal sealed class RoundTimeline(double period)
{
    private readonly RoundClock rounds = new(period);
    private uint? lastMilliseconds;
    private bool begun;

    /// <summary>Of the last round, in seconds.</summary>
    public double Time { get; private set; }

    /// <summary>When the next round is expected.</summary>
    public double Next => begun ? Time + period : 0;

    /// <summary>The rounds missing before the last one.</summary>
    public int Lost => rounds.Lost;

    public bool FollowsDevice { get; private set; }

    /// <returns>False if the round is the last one again.</returns>
    public bool Add(in Round round, ReadOnlySpan<Reading> readings)
    {
        // As a signed difference the clock's wrap is a step forward, and the device's restart a step back.
        var step = unchecked((int?)(round.DeviceMilliseconds - lastMilliseconds));
        var byClock = !begun ? round.DeviceMilliseconds / 1000.0 : step > 0 ? Time + step / 1000.0 : null;
        if (!rounds.Add(round with { Time = byClock ?? Next }, readings))
        {
            return false;
        }

        Time = byClock ?? Next + (step < 0 ? 0 : Lost * period);
        FollowsDevice |= byClock > 0;
        (begun, lastMilliseconds) = (true, round.DeviceMilliseconds);
        return true;
    }
}
