using AgvEdge.Localization.Integrity;
using AgvEdge.Localization.Method;
using AgvEdge.Localization.Tracking;

namespace AgvEdge.Localization;

/// <summary>A track on the ranges, which ERBL-EDMC starts, judges and restarts.</summary>
internal sealed class TrackedEstimator<TSpace> : Estimator
    where TSpace : struct, ISpace
{
    /// <summary>After this many seconds with no range a prediction no longer says which valley the vehicle is in.</summary>
    private const double LongestBlind = 2.5;

    /// <summary>In m/s: the doubt about a tag's speed once a track knows it.</summary>
    private const double KnownSpeed = 0.3;

    private readonly EpochRanges epoch;
    private readonly LocalizerOptions options;
    private readonly Snapshot<TSpace> snapshot;
    private readonly NoiseMonitor noise;
    private readonly Filter<TSpace> filter;
    private readonly GatheredRanges<TSpace> gathered;
    private readonly Judge<TSpace> judge;
    private readonly Verdicts verdicts;

    /// <summary>Whether a fix without a rival has agreed with the track. Until then it is only a guess.</summary>
    private bool confirmed;

    public TrackedEstimator(EpochRanges epoch, LocalizerOptions options)
    {
        (this.epoch, this.options) = (epoch, options);
        (snapshot, noise, verdicts) = (new(options.Height), new(options.Sigma), new(options));
        filter = new(epoch, options);
        gathered = new(filter.Pairs, epoch.CreateSibling());
        judge = new(snapshot);
    }

    public override double Sigma => noise.Sigma;

    public override PoseEstimate Locate(
        double time, ReadOnlySpan<RangeMeasurement> ranges, Span<double> covariance, Span<RangeOutcome> outcomes)
    {
        epoch.Load(ranges, Sigma);
        if (!double.IsFinite(time))
        {
            return new() { Time = time, Reason = PoseReason.NoRanges };
        }

        filter.Pairs.Remember(ranges, epoch.Source.AsSpan(0, epoch.Count), time);
        if (filter.IsRunning && !filter.CanReach(time, Math.Max(LongestBlind, options.MaxCoast)))
        {
            filter.Stop();
            verdicts.Reset();
        }

        if (filter.IsRunning)
        {
            confirmed &= time - filter.MeasuredAt <= LongestBlind;
            filter.Advance(time, epoch, ranges, Sigma);
            judge.Count(filter.Rows);
            filter.Report(noise);
        }

        var hearing = epoch.Count == 0 ? new(PoseReason.NoRanges, null) : Hear(time, ranges);
        return filter.IsRunning
            ? Describe(time, ranges, hearing, covariance, outcomes)
            : new() { Time = time, Reason = hearing.Doubt ?? PoseReason.Inconsistent };
    }

    private static bool Suffices(EpochRanges ranges) =>
        ranges.Count >= TSpace.Unknowns + Snapshot<TSpace>.LeastSpare && ErblEdmc<TSpace>.WhyUnsolvable(ranges) is null;

    /// <summary>
    /// Runs ERBL-EDMC on the epoch or, if that is not enough, on the ranges gathered over a round of all the pairs.
    /// </summary>
    private Hearing Hear(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        Hearing? alone = null;
        if (Suffices(epoch))
        {
            var meanTime = MeanTime(epoch, ranges);
            alone = Decide(time, epoch, ranges, meanTime, Snapshot<TSpace>.UnknownSpeed);
            if (confirmed || !filter.IsRunning)
            {
                return alone.Value;
            }
        }

        gathered.Load(time, Sigma);
        if (alone is not null && gathered.Epoch.Count <= epoch.Count)
        {
            return alone.Value;
        }

        if (ErblEdmc<TSpace>.WhyUnsolvable(gathered.Epoch) is { } reason)
        {
            return new(reason, null);
        }

        var moving = filter.IsRunning && !judge.Doubts && filter.Track.SpeedVariance < 1;
        if (moving)
        {
            gathered.BringForward(filter.Track);
        }

        var hearing = Decide(time, gathered.Epoch, gathered.Ranges, time, moving ? KnownSpeed : Snapshot<TSpace>.UnknownSpeed);
        return gathered.Epoch.Count > TSpace.Unknowns ? hearing : hearing with { Doubt = PoseReason.NoRedundancy };
    }

    /// <param name="moment">What the ranges are taken to hold for.</param>
    private Hearing Decide(double time, EpochRanges heard, ReadOnlySpan<RangeMeasurement> ranges, double moment, double speed)
    {
        var solved = snapshot.Solve(heard, ranges, Sigma, moment, speed);
        if (!filter.IsRunning)
        {
            return Restart(time, heard, ranges, snapshot.Weigh(heard, solved), null);
        }

        var tracked = filter.PlacementAt(moment, heard.Origin);
        var fresh = (double)epoch.Count / heard.Count;
        if (judge.Hear(heard, solved, tracked, filter.Spread, fresh, thorough: !confirmed) is not { } fix)
        {
            filter.Consider(solved, heard.Origin);
            return new(judge.Doubts ? PoseReason.Contradicted : null, null);
        }

        confirmed &= !judge.GivesUp;
        var (metres, radians) = Cover.Between(tracked, fix.Placement);
        var agrees = metres < fix.Spread.Bound && radians < fix.Spread.YawBound && judge.Contradiction < Cover.Window
            && !judge.Doubts;
        if (confirmed ? fix.IsSound && judge.Refutes : !agrees && (fix.IsSound || judge.Doubts))
        {
            if (confirmed && metres < Fix.ValleyWidth)
            {
                filter.Track.Model.Blame(filter.Track.Motion);
            }

            return Restart(time, heard, ranges, fix, PoseReason.Contradicted);
        }

        confirmed |= fix.IsSound;
        filter.Consider(fix.Best.Fit with { ChiSquare = fix.Best.PlainScore }, heard.Origin);
        return confirmed
            ? new(judge.Doubts ? PoseReason.Contradicted : null, null)
            : new(fix.Objection, (metres + fix.Bound, radians + fix.YawBound));
    }

    private Hearing Restart(double time, EpochRanges heard, ReadOnlySpan<RangeMeasurement> ranges, in Fix fix, PoseReason? cause)
    {
        filter.Start(time, heard, ranges, fix, Sigma);
        judge.Reset();
        var (metres, radians) = Cover.Between(filter.PlacementAt(MeanTime(heard, ranges), heard.Origin), fix.Placement);
        confirmed = fix.IsSound && metres < fix.Spread.Bound && radians < fix.Spread.YawBound;
        var doubt = confirmed ? cause : fix.Objection;
        return new(doubt, (metres + fix.Bound, radians + fix.YawBound));
    }

    private PoseEstimate Describe(
        double time, ReadOnlySpan<RangeMeasurement> ranges, in Hearing hearing, Span<double> covariance,
        Span<RangeOutcome> outcomes)
    {
        var used = 0;
        foreach (var source in epoch.Source.AsSpan(0, epoch.Count))
        {
            outcomes[source] = filter.Pairs.Of(ranges[source]).Outcome;
            used += outcomes[source].Used ? 1 : 0;
        }

        filter.Covariance.CopyTo(covariance);
        var cover = filter.Cover;
        if (judge.Twin is { } twin)
        {
            cover.Add(twin, filter.Spread, 0);
        }

        if (hearing.Bounds is var (bound, yawBound))
        {
            cover.Widen(bound, yawBound);
        }

        // So vague a track may have slipped into another valley.
        confirmed &= used == 0 || (filter.Spread.Bound < 3 * Fix.ValleyWidth && filter.Spread.YawBound < 3 * Fix.ValleyAngle);
        var doubt = hearing.Doubt
            ?? (Snapshot<TSpace>.TiltIsOpen(covariance) ? PoseReason.DegenerateGeometry : confirmed ? null : PoseReason.Imprecise);
        var gapCause = epoch.Count == 0 ? PoseReason.NoRanges : PoseReason.Inconsistent;
        var (state, reason) = used > 0
            ? verdicts.OfMeasured(time, doubt, cover.Bound, cover.YawBound, cover.Bound > 2 * filter.Spread.Bound)
            : verdicts.OfPredicted(time, time - filter.MeasuredAt, gapCause, judge.Doubts);
        var motion = filter.Track.Motion;
        return state == PoseState.Lost ? new() { Time = time, Reason = reason } : new()
        {
            Time = time,
            State = state,
            Reason = reason,
            Pose = motion.Placement.ToPose<TSpace>(default),
            Velocity = new(motion.Velocity.X, motion.Velocity.Y, motion.Spin.Z),
            Bound = cover.Bound,
            YawBound = cover.YawBound,
            Ranges = used,
        };
    }

    /// <param name="Bounds">The least that the bounds may be, where the track rests on one fix.</param>
    private readonly record struct Hearing(PoseReason? Doubt, (double Metres, double Radians)? Bounds);
}
