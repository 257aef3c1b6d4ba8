using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Interpolates a truth while holding two of its rows. Ask in time order: going back starts over.</summary>
internal sealed class TruthCursor(IEnumerable<TimedPose> truth) : IDisposable
{
    // Files round their times, so a range may fall just outside a truth that spans it.
    private const double Slack = 0.001;

    private IEnumerator<TimedPose>? rows;
    private TimedPose? before;
    private TimedPose? after;

    /// <summary>Null before the first row and after the last.</summary>
    public Pose? PoseAt(double time)
    {
        if (rows is null || time < before?.Time)
        {
            rows?.Dispose();
            rows = truth.GetEnumerator();
            (before, after) = (null, Next(rows));
        }

        while (after?.Time <= time)
        {
            (before, after) = (after, Next(rows));
        }

        if (before is { } from && after is { } to)
        {
            return Between(from.Pose, to.Pose, (time - from.Time) / (to.Time - from.Time));
        }

        return (before ?? after) is { } end && Math.Abs(time - end.Time) <= Slack ? end.Pose : null;
    }

    public void Dispose() => rows?.Dispose();

    private static TimedPose? Next(IEnumerator<TimedPose> rows) => rows.MoveNext() ? rows.Current : null;

    private static Pose Between(Pose from, Pose to, double share)
    {
        double Turn(double a, double b) => Angle.Wrap(a + share * Angle.Wrap(b - a));

        return new(
            from.Position + share * (to.Position - from.Position),
            Turn(from.Roll, to.Roll),
            Turn(from.Pitch, to.Pitch),
            Turn(from.Yaw, to.Yaw));
    }
}
