namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Lets the tags that share a radio channel range one after another, each once a cycle. One tag's reply makes the next one
/// due, so every driver's deadline must be read again after any driver has run.
/// </summary>
/// <param name="period">The seconds from one round of all the tags to the next: the epoch.</param>
internal sealed class RadioTurn(double period = 0.1)
{
    // How long a free radio waits for a tag that does not take its turn, as when its port has closed.
    private const double Grace = 0.02;

    private readonly List<Seat> seats = [];
    private int holder = -1;
    private double freeAt = double.NegativeInfinity;
    private double nextCycle = double.NegativeInfinity;

    private enum Seat
    {
        Away,
        Waiting,
        Served,
    }

    /// <summary>What the tags have learnt together about which anchors are near.</summary>
    public AnchorSearch Search { get; } = new();

    /// <summary>Adds a tag, and returns the seat that stands for it.</summary>
    public int Join()
    {
        seats.Add(Seat.Away);
        return seats.Count - 1;
    }

    /// <summary>The earliest moment at which the tag may <see cref="Take"/> the radio.</summary>
    public double DueAt(int seat)
    {
        if (seats[seat] != Seat.Served)
        {
            return freeAt;
        }

        foreach (var other in seats)
        {
            if (other == Seat.Waiting)
            {
                return Math.Max(nextCycle, freeAt + Grace);
            }
        }

        return Math.Max(nextCycle, freeAt);
    }

    /// <summary>Reserves the radio; the reservation lapses by itself, so a tag that vanishes cannot keep it.</summary>
    public void Take(int seat, double now, double until)
    {
        if (seats[seat] == Seat.Served || double.IsInfinity(nextCycle))
        {
            // Counting from the planned start keeps the rate exact; after a longer delay there is nothing to catch up.
            nextCycle = (now - nextCycle < period / 2 ? nextCycle : now) + period;
            for (var i = 0; i < seats.Count; i++)
            {
                seats[i] = seats[i] == Seat.Served ? Seat.Waiting : Seat.Away;
            }
        }

        (seats[seat], holder, freeAt) = (Seat.Served, seat, until);
    }

    public void Release(int seat, double now)
    {
        if (holder == seat)
        {
            (holder, freeAt) = (-1, Math.Min(freeAt, now));
        }
    }

    /// <summary>The others stop waiting for this tag until it takes a turn again.</summary>
    public void Leave(int seat) => seats[seat] = Seat.Away;
}
