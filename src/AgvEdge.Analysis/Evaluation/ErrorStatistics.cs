using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Evaluation;

/// <summary>Counts poses by state and holds those called ok against the truth, in constant memory.</summary>
internal sealed class ErrorStatistics(PoseMode mode)
{
    private readonly Dictionary<PoseState, long> states = [];
    private readonly SortedDictionary<PoseReason, long> reasons = [];
    private long outsideBound;
    private long outsideYawBound;
    private (long Count, double Metres, double Radians, long Outside) guesses;
    private bool hadTruth;

    public long Epochs { get; private set; }

    /// <summary>Metres: horizontal in planar mode, in space otherwise. Errors count ok poses with a truth.</summary>
    public Distribution Position { get; } = new();

    /// <summary>The error of yaw, in radians.</summary>
    public Distribution Heading { get; } = new();

    /// <summary>The angle of the turn from the true attitude to the estimated one, in radians.</summary>
    public Distribution Rotation { get; } = new();

    /// <summary>The stated bounds of all ok poses.</summary>
    public Distribution Bound { get; } = new();

    public double ShareOutsideBound => (double)outsideBound / Position.Count;

    public double ShareOutsideYawBound => (double)outsideYawBound / Position.Count;

    public double Share(PoseState state) => (double)states.GetValueOrDefault(state) / Epochs;

    public void Add(in PoseEstimate estimate, Pose? truth)
    {
        Epochs++;
        hadTruth |= truth is not null;
        states[estimate.State] = states.GetValueOrDefault(estimate.State) + 1;
        if (estimate.Reason is { } reason)
        {
            reasons[reason] = reasons.GetValueOrDefault(reason) + 1;
        }

        if (estimate.State == PoseState.Ok)
        {
            Bound.Add(estimate.Bound);
            if (truth is { } known)
            {
                Compare(estimate, known);
            }
        }
        else if (estimate.State == PoseState.Unreliable && truth is { } known)
        {
            var metres = (estimate.Pose.Position - known.Position).HorizontalLength;
            var radians = Math.Abs(Angle.Wrap(estimate.Pose.Yaw - known.Yaw));
            guesses = (guesses.Count + 1, guesses.Metres + metres, guesses.Radians + radians,
                guesses.Outside + (metres > estimate.Bound ? 1 : 0));
        }
    }

    /// <summary>A few lines for a person to read.</summary>
    public IEnumerable<string> Describe(bool truthGiven)
    {
        var shares = Enum.GetValues<PoseState>().Reverse().Select(state => $"{Percent(Share(state))} {PoseNames.Of(state)}");
        yield return $"{Epochs} epochs: {string.Join(", ", shares)}";
        if (reasons.Count > 0)
        {
            yield return $"not ok because: {string.Join(", ", reasons.Select(pair => $"{PoseNames.Of(pair.Key)} {pair.Value}"))}";
        }

        if (Bound.Count > 0)
        {
            yield return FormattableString.Invariant($"median bound: {Bound.Median:F4} m");
        }

        if (truthGiven && !hadTruth)
        {
            yield return "No errors to give: the truth covers none of the epochs. Check that it is on the ranges' clock.";
        }

        if (Position.Count == 0)
        {
            if (guesses is ( > 0 and var count, var metres, var radians, var outside))
            {
                yield return FormattableString.Invariant(
                    $"No pose is ok. The unreliable ones are {metres / count:F4} m (horizontally) and {double.RadiansToDegrees(radians / count):F1} deg wrong on average; {Percent((double)outside / count)} lie outside their bound.");
            }

            yield break;
        }

        yield return $"errors of {Position.Count} ok poses against the truth:";
        yield return $"{"",-16}{"mean",10}{"RMSE",10}{"median",10}{"worst",10}";
        yield return Row("position (m)", Position, 1);
        yield return Row("heading (deg)", Heading, 180 / Math.PI);
        if (mode == PoseMode.Spatial)
        {
            yield return Row("rotation (deg)", Rotation, 180 / Math.PI);
        }

        yield return $"outside the bound: {Percent(ShareOutsideBound)} in position, {Percent(ShareOutsideYawBound)} in heading";
    }

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:F2} %");

    private static string Row(string name, Distribution of, double scale) => FormattableString.Invariant(
        $"{name,-16} {scale * of.Mean,9:F4} {scale * of.Rms,9:F4} {scale * of.Median,9:F4} {scale * of.Worst,9:F4}");

    /// <summary>The trace of a turn by θ is 1 + 2 cos θ.</summary>
    private static double AngleBetween(Pose a, Pose b)
    {
        var (first, second) = (a.Rotation, b.Rotation);
        double Along(Point3 axis) => first.Apply(axis).Dot(second.Apply(axis));

        var trace = Along(new(1, 0, 0)) + Along(new(0, 1, 0)) + Along(new(0, 0, 1));
        return Math.Acos(Math.Clamp((trace - 1) / 2, -1, 1));
    }

    private void Compare(in PoseEstimate estimate, Pose truth)
    {
        var offset = estimate.Pose.Position - truth.Position;
        var heading = Math.Abs(Angle.Wrap(estimate.Pose.Yaw - truth.Yaw));
        Position.Add(mode == PoseMode.Planar ? offset.HorizontalLength : offset.Length);
        Heading.Add(heading);
        Rotation.Add(AngleBetween(estimate.Pose, truth));
        outsideBound += offset.HorizontalLength <= estimate.Bound ? 0 : 1;
        outsideYawBound += heading <= estimate.YawBound ? 0 : 1;
    }
}
