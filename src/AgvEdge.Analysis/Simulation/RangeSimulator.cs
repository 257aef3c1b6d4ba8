using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Analysis.Simulation;

/// <summary>The ranges that the <see cref="Warehouse"/>'s tags measure. The same seed and calls give the same ranges.</summary>
/// <param name="seed">Seeds the noise and the faults.</param>
/// <param name="sigma">The standard deviation of the Gaussian noise, in metres.</param>
/// <param name="lostShare">The share of the ranges in sight that never arrive.</param>
/// <param name="blockedShare">The share of the others that come by a reflection, 0.5 to 3 m too long.</param>
internal sealed class RangeSimulator(int seed, double sigma = 0.1, double lostShare = 0, double blockedShare = 0)
{
    private const double LeastDetour = 0.5;
    private const double MostDetour = 3;

    private readonly Random random = new(seed);
    private readonly RangeMeasurement[] round = new RangeMeasurement[Warehouse.Anchors.Count];

    /// <summary>Whether the vehicle drives in the <see cref="OpenHall"/> instead.</summary>
    public bool InOpenHall { get; init; }

    public IReadOnlyList<NamedPoint> Anchors => InOpenHall ? OpenHall.Anchors : Warehouse.Anchors;

    /// <summary>One tag's round, nearest first. Valid until the next call.</summary>
    public ReadOnlySpan<RangeMeasurement> Measure(double time, in Pose pose, int tag)
    {
        var tagInSite = pose.ToSite(Warehouse.Mounts[tag].Position);
        var count = 0;
        for (var anchor = 0; anchor < Anchors.Count; anchor++)
        {
            if ((InOpenHall || Warehouse.HasLineOfSight(pose, tag, anchor)) && random.NextDouble() >= lostShare)
            {
                var detour = random.NextDouble() < blockedShare ? double.Lerp(LeastDetour, MostDetour, random.NextDouble()) : 0;
                var distance = (Anchors[anchor].Position - tagInSite).Length;
                round[count++] = new(time, tag, anchor, distance + detour + Normal.Sample(random, 0, sigma));
            }
        }

        round.AsSpan(0, count).Sort(static (a, b) => a.Metres.CompareTo(b.Metres));
        return round.AsSpan(0, count);
    }

    /// <summary>Each period's ranges along a route: all tags at its start, or in turn, spread evenly over it.</summary>
    public IEnumerable<RangeMeasurement[]> Drive(Route route, int epochs, double period = 0.1, bool inTurn = false)
    {
        for (var epoch = 0; epoch < epochs; epoch++)
        {
            List<RangeMeasurement> ranges = [];
            for (var tag = 0; tag < Warehouse.Tags.Count; tag++)
            {
                var time = period * (epoch + (inTurn ? (double)tag / Warehouse.Tags.Count : 0));
                ranges.AddRange(Measure(time, route.PoseAt(time), tag));
            }

            yield return [.. ranges];
        }
    }
}
