using System.Runtime.CompilerServices;
using AgvEdge.Localization.Integrity;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// Corrects a track with an epoch's ranges, each at its own time: an iterated Kalman update, one range at a time so that
/// nothing is inverted, in which a range is left out or taken back by one more step of rank one.
/// </summary>
internal sealed class RangeUpdate<TSpace>
    where TSpace : struct, ISpace
{
    private const int MaxLinearisations = 5;
    private const int MaxChanges = 8;

    /// <summary>A step is linear enough if it bends no distance by more than this share of σ.</summary>
    private const double Straight = 0.1;

    private readonly RangeRow[] rows = new RangeRow[EpochRanges.Capacity];
    private readonly State[] prior = new State[States<TSpace>.Size];
    private State step;
    private int count;
    private double nearest;
    private double longestArm;

    public ReadOnlySpan<RangeRow> Rows => rows.AsSpan(0, count);

    /// <summary>What the track makes of the epoch: χ² with the prior's part, and the ranges left out.</summary>
    public double Score { get; private set; }

    public int UsedCount { get; private set; }

    /// <param name="excluded">Ranges known to be wrong, which a wide prior would let in.</param>
    public void Apply(
        Track<TSpace> track, EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, double sigma, in RowSet excluded)
    {
        (count, step) = (epoch.Count, default);
        track.Covariance.CopyTo(prior.AsSpan());
        var predicted = track.Motion;
        for (var round = 0; round < MaxLinearisations; round++)
        {
            var linearisedAt = step;
            Linearise(track, epoch, ranges, sigma);
            if (round == 0)
            {
                Gate(excluded);
            }

            Absorb(track.Covariance);
            Screen(track.Covariance);
            track.Motion = predicted.Moved<TSpace>(step);

            States<TSpace>.AddScaled(ref linearisedAt, -1, step);
            Point3 shift = States<TSpace>.Linear(linearisedAt, 0), turn = States<TSpace>.Angular(linearisedAt, 0);
            if (shift.Dot(shift) / nearest + longestArm * turn.Dot(turn) < 2 * Straight * sigma)
            {
                break;
            }
        }

        UsedCount = 0;
        foreach (ref readonly var row in Rows)
        {
            (UsedCount, Score) = row.Used ? (UsedCount + 1, Score) : (UsedCount, Score + RangeModel.Gate(row.Residual));
        }
    }

    private void Linearise(Track<TSpace> track, EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges, double sigma)
    {
        const double OldestRange = 10;
        var motion = track.Motion;
        var (age, then, halfway) = (0.0, motion.Placement, motion.Placement.Rotation);
        (nearest, longestArm) = (double.PositiveInfinity, 0);
        for (var i = 0; i < count; i++)
        {
            ref readonly var range = ref ranges[epoch.Source[i]];
            if (Math.Clamp(track.Time - range.Time, -OldestRange, OldestRange) is var rangeAge && rangeAge != age)
            {
                (age, then) = (rangeAge, motion.After<TSpace>(-rangeAge, out halfway));
            }

            var arm = then.Rotation.Apply(epoch.Tag(i));
            var apart = then.Position - epoch.Origin + arm - epoch.Anchor(i);
            var distance = apart.Length + 1e-9;
            Point3 direction = 1 / distance * apart, way = then.Position - motion.Placement.Position;

            ref var row = ref rows[i];
            States<TSpace>.Set(ref row.Slope, 0, direction, (arm + way).Cross(direction));
            var (byVelocity, bySpin) = age == 0
                ? default
                : (-age * halfway.ApplyInverse(direction), -age * halfway.ApplyInverse((arm + 0.5 * way).Cross(direction)));
            States<TSpace>.Set(ref row.Slope, TSpace.Unknowns, byVelocity, bySpin);
            row.Innovation = range.Metres - distance + States<TSpace>.Dot(row.Slope, step);

            // The rates were not quite the same back then.
            var armSquared = arm.Dot(arm);
            row.Variance = RangeModel.Variance(range, sigma)
                + Math.Abs(age) * age * age / 3 * (MotionModel<TSpace>.Acceleration + MotionModel<TSpace>.Turning * armSquared);
            (nearest, longestArm) = (double.MinNative(nearest, distance), double.MaxNative(longestArm, armSquared));
        }

        longestArm = Math.Sqrt(longestArm);
    }

    private void Gate(in RowSet excluded)
    {
        for (var i = 0; i < count; i++)
        {
            ref var row = ref rows[i];
            Project(ref row, prior);
            row.Used = !excluded.Contains(i)
                && row.Innovation * row.Innovation < RangeModel.Gate(row.Innovation) * (row.Variance + row.Implied);
        }
    }

    private void Absorb(Span<State> covariance)
    {
        prior.CopyTo(covariance);
        (step, Score) = (default, 0);
        foreach (ref var row in rows.AsSpan(0, count))
        {
            if (row.Used)
            {
                Project(ref row, covariance);
                Take(row, covariance, row.Variance + row.Implied);
            }
        }
    }

    /// <summary>Leaves out or takes back one range after another, always the one that lowers the score most.</summary>
    private void Screen(Span<State> covariance)
    {
        for (var changes = 0; ; changes++)
        {
            var (chosen, most) = (-1, 0.0);
            for (var i = 0; i < count; i++)
            {
                ref var row = ref rows[i];
                Project(ref row, covariance);
                var squared = row.Residual * row.Residual;
                var gain = row.Used
                    ? squared / Influence.Redundancy(row.Variance, row.Implied) - RangeModel.Gate(row.Residual)
                    : RangeModel.Gate(row.Residual) - squared / (row.Variance + row.Implied);
                (chosen, most) = gain > most ? (i, gain) : (chosen, most);
            }

            if (chosen < 0 || changes == MaxChanges)
            {
                return;
            }

            ref var change = ref rows[chosen];
            Take(
                change, covariance,
                change.Used ? -Influence.Redundancy(change.Variance, change.Implied) : change.Variance + change.Implied);
            change.Used = !change.Used;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Project(ref RangeRow row, ReadOnlySpan<State> covariance)
    {
        States<TSpace>.Multiply(covariance, row.Slope, ref row.Pull);
        row.Implied = States<TSpace>.Dot(row.Slope, row.Pull);
        row.Residual = row.Innovation - States<TSpace>.Dot(row.Slope, step);
    }

    /// <summary>Kalman's step for one range. With a negative variance it undoes one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(in RangeRow row, Span<State> covariance, double residualVariance)
    {
        var inverse = 1 / residualVariance;
        States<TSpace>.AddScaled(ref step, row.Residual * inverse, row.Pull);
        States<TSpace>.AddOuter(covariance, -inverse, row.Pull, row.Pull);
        Score += row.Residual * row.Residual * inverse;
    }
}
