namespace AgvEdge.Localization.Calibration;

/// <summary>
/// Takes a calibration's bias off an epoch's ranges. Bearings need a pose: the track's, or else one solved for the purpose.
/// </summary>
internal sealed class RangeCorrector
{
    // A track's last pose will do for the bearings if it is no older, in seconds, and its heading no vaguer, in radians.
    private const double OldestPose = 0.3, VaguestHeading = 0.7;

    /// <summary>The bearings move the pose a little, and that the bearings.</summary>
    private const int Passes = 2;

    private readonly Point3[] anchors;
    private readonly Point3[] tags;
    private readonly RangeBias bias;
    private readonly Localizer? rough;
    private readonly RangeMeasurement[] corrected = new RangeMeasurement[Localizer.MaxRanges];

    public RangeCorrector(Point3[] anchors, Point3[] tags, RangeBias bias, LocalizerOptions options)
    {
        (this.anchors, this.tags, this.bias) = (anchors, tags, bias);
        var needsBearings = bias.Tags.Concat(bias.Anchors).Any(antenna => antenna?.Harmonics.Length > 0);
        rough = needsBearings ? new(anchors, tags, options with { Bias = null, Processing = Processing.Plain }) : null;
    }

    /// <returns>Valid until the next call.</returns>
    public ReadOnlySpan<RangeMeasurement> Correct(double time, ReadOnlySpan<RangeMeasurement> ranges, scoped in PoseEstimate last)
    {
        ranges = ranges[..Math.Min(ranges.Length, corrected.Length)];
        var result = corrected.AsSpan(0, ranges.Length);
        Pose? tracked = last is { Velocity: { } velocity, YawBound: < VaguestHeading }
            && time - last.Time is >= 0 and < OldestPose and var age
            ? last.Pose with { Yaw = last.Pose.Yaw + velocity.Omega * age }
            : null;
        Apply(ranges, tracked, result);
        for (var pass = 0; pass < Passes && tracked is null && rough?.Locate(time, result) is { State: PoseState.Ok } guess; pass++)
        {
            Apply(ranges, guess.Pose, result);
        }

        return result;
    }

    private void Apply(ReadOnlySpan<RangeMeasurement> ranges, Pose? pose, Span<RangeMeasurement> result)
    {
        var rotation = pose?.Rotation ?? default;
        ranges.CopyTo(result);
        foreach (ref var range in result)
        {
            if (!(range.Metres > 0) || (uint)range.Tag >= (uint)tags.Length || (uint)range.Anchor >= (uint)anchors.Length
                || bias.Tags[range.Tag] is not { } tag || bias.Anchors[range.Anchor] is not { } anchor)
            {
                continue;
            }

            var excess = bias.Offset + tag.Offset + anchor.Offset + (bias.Curve?.At(range.Metres) ?? 0);
            if (pose is { Position: var position })
            {
                var toAnchor = anchors[range.Anchor] - position - rotation.Apply(tags[range.Tag]);
                var inVehicle = rotation.ApplyInverse(toAnchor);
                excess += tag.Towards(inVehicle.X, inVehicle.Y) + anchor.Towards(-toAnchor.X, -toAnchor.Y);
            }

            range = range with { Metres = range.Metres - excess };
        }
    }
}
