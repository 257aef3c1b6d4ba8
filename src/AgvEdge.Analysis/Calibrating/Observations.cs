using AgvEdge.Localization;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>A range, and where the vehicle was if that is known.</summary>
internal readonly record struct Observation(RangeMeasurement Range, Pose? Pose);

/// <summary>Thins a drive of any length to a bounded number of ranges. Bias changes slowly, so little is lost.</summary>
internal sealed class Observations
{
    private const int Most = 60_000;
    private const double LongestRange = 10_000;

    private readonly Dictionary<(int Tag, int Anchor), double> lastSlots = [];
    private List<Observation> kept = [];
    private double slotSeconds = 0.1;

    public IReadOnlyList<Observation> Kept => kept;

    /// <summary>Takes ranges in time order, and keeps each pair's first in each slot of time.</summary>
    public void Add(RangeMeasurement range, Pose? pose)
    {
        if (range.Metres is > 0 and < LongestRange && OpensSlot(range))
        {
            kept.Add(new(range, pose));
        }

        while (kept.Count > Most)
        {
            slotSeconds *= 2;
            lastSlots.Clear();
            kept = kept.FindAll(observation => OpensSlot(observation.Range));
        }
    }

    private bool OpensSlot(RangeMeasurement range)
    {
        // The margin keeps a time that is a rounded multiple of the slot out of the slot before.
        var slot = Math.Floor(range.Time / slotSeconds + 0.01);
        var opens = lastSlots.GetValueOrDefault((range.Tag, range.Anchor), double.NaN) != slot;
        lastSlots[(range.Tag, range.Anchor)] = slot;
        return opens;
    }
}
