using AgvEdge.Mqtt;

namespace AgvEdge.Hosting;

/// <summary>Keeps each anchor's recent rate, residual and share of rejected ranges. Thread-safe.</summary>
internal sealed class AnchorMonitor(IReadOnlyList<string> ids, double start) : IPoseSink
{
    /// <summary>On a larger site the status lists those heard last, which keeps it near 25 kB.</summary>
    public const int MaxListed = 256;

    // A range's weight falls to 1/e in this many seconds.
    private const double Memory = 5;

    private readonly Tally[] tallies = new Tally[ids.Count];
    private readonly Lock gate = new();

    public void OnPose(in SolvedEpoch epoch)
    {
        lock (gate)
        {
            for (var i = 0; i < epoch.Ranges.Length; i++)
            {
                var (range, outcome) = (epoch.Ranges[i], epoch.Outcomes[i]);
                ref var tally = ref tallies[range.Anchor];
                var kept = tally.Kept(range.Time);
                tally = new(
                    Math.Max(range.Time, tally.Heard ?? range.Time),
                    kept * tally.Ranges + 1,
                    kept * tally.Rejected + (outcome.Used ? 0 : 1),
                    kept * tally.Residuals + (outcome.Residual is null ? 0 : 1),
                    kept * tally.ResidualSum + (outcome.Residual ?? 0));
            }
        }
    }

    public IReadOnlyList<AnchorStatus> Snapshot(double now)
    {
        // Chosen outside the lock, so that a large site does not hold up a pose. A torn read can only misplace an anchor.
        var listed = Enumerable.Range(0, ids.Count).OrderByDescending(i => tallies[i].Heard).Take(MaxListed).Order();

        // The weights of ranges that have come at one a second since the start add up to this.
        var window = Memory * (1 - Math.Exp(-Math.Max(now - start, 1) / Memory));
        return [.. listed.Select(i => Describe(ids[i], Read(i), now, window))];
    }

    private static AnchorStatus Describe(string id, Tally tally, double now, double window) => tally.Heard is not { } heard
        ? new(id)
        : new(id)
        {
            Rate = tally.Kept(now) * tally.Ranges / window,
            Age = Math.Max(0, now - heard),
            Residual = tally.Residuals >= 1 ? tally.ResidualSum / tally.Residuals : null,
            RejectedShare = tally.Rejected / tally.Ranges,
        };

    private Tally Read(int anchor)
    {
        lock (gate)
        {
            return tallies[anchor];
        }
    }

    /// <summary>Weighted sums as they stood when the anchor was last heard.</summary>
    private readonly record struct Tally(double? Heard, double Ranges, double Rejected, double Residuals, double ResidualSum)
    {
        public double Kept(double now) => Heard is { } heard ? Math.Exp(Math.Min(0, heard - now) / Memory) : 0;
    }
}
