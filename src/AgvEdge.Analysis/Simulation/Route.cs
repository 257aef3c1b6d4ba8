using AgvEdge.Localization;

namespace AgvEdge.Analysis.Simulation;

/// <summary>A wheeled vehicle's motion through time. A closed route repeats; an open one halts at its end.</summary>
internal sealed class Route(IReadOnlyList<Manoeuvre> manoeuvres, bool closed)
{
    /// <summary>The seconds that one pass takes.</summary>
    public double Duration { get; } = manoeuvres.Sum(manoeuvre => manoeuvre.Duration);

    public Pose PoseAt(double time) => Find(ref time).PoseAt(time);

    public Velocity VelocityAt(double time) => Find(ref time).VelocityAt(time);

    /// <summary>The manoeuvre under way; <paramref name="time"/> becomes the time since it began.</summary>
    private Manoeuvre Find(ref double time)
    {
        time = closed ? time - Duration * Math.Floor(time / Duration) : Math.Clamp(time, 0, Duration);
        var index = 0;
        while (index < manoeuvres.Count - 1 && time > manoeuvres[index].Duration)
        {
            time -= manoeuvres[index++].Duration;
        }

        return manoeuvres[index];
    }
}
