using AgvEdge.Localization;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>A range held against a pose.</summary>
/// <param name="Arm">From the vehicle's origin to the tag, in the site frame.</param>
/// <param name="Sight">From the tag to the anchor, in the site frame.</param>
/// <param name="Place">Counts the places of the drive in the order of their first visit.</param>
internal sealed record Sample(RangeMeasurement Range, Pose Pose, Point3 Arm, Point3 Sight, int Place)
{
    // Within this many metres and radians a pair's bias stays much the same.
    private const double PlaceSize = 0.25, PlaceTurn = Math.PI / 12;

    public double Distance { get; } = Math.Max(Sight.Length, 1e-3);

    public double Error => Range.Metres - Distance;

    /// <summary>Of the anchor from the tag, in the vehicle frame.</summary>
    public double TagBearing { get; } = Bearing(Pose.Rotation.ApplyInverse(Sight));

    /// <summary>Of the tag from the anchor, in the site frame.</summary>
    public double AnchorBearing { get; } = Bearing(-1 * Sight);

    /// <summary>A pair's samples at one place share their bias, so together they count as one.</summary>
    public double Weight { get; init; }

    /// <summary>The stretch of the drive with which it is held back.</summary>
    public int Stretch { get; init; }

    /// <summary>
    /// The samples of those observations that have a pose. A place that is visited again stays in its first stretch.
    /// </summary>
    public static Sample[] Of(IEnumerable<Observation> observations, Point3[] anchors, Point3[] tags, int mostStretches)
    {
        Dictionary<(double, double, double, double), int> places = [];
        List<Sample> samples = [];
        (Pose Pose, int Place)? last = null;
        foreach (var (range, known) in observations)
        {
            if (known is not { } pose)
            {
                continue;
            }

            if (last is not { Pose: var from } || (pose.Position - from.Position).Length > PlaceSize
                || Math.Abs(Angle.Wrap(pose.Yaw - from.Yaw)) > PlaceTurn)
            {
                var cell = Cell(pose, PlaceSize, PlaceTurn);
                places.TryAdd(cell, places.Count);
                last = (pose, places[cell]);
            }

            var tag = pose.ToSite(tags[range.Tag]);
            samples.Add(new(range, pose, tag - pose.Position, anchors[range.Anchor] - tag, last.Value.Place));
        }

        var counts = samples.CountBy(sample => (sample.Place, sample.Range.Tag, sample.Range.Anchor)).ToDictionary();
        var stretches = Math.Min(mostStretches, places.Count);
        return [.. samples.Select(sample => sample with
        {
            Weight = 1.0 / counts[(sample.Place, sample.Range.Tag, sample.Range.Anchor)],
            Stretch = sample.Place * stretches / places.Count,
        })];
    }

    public static (double X, double Y, double Z, double Yaw) Cell(Pose pose, double metres, double radians) => (
        Math.Round(pose.Position.X / metres), Math.Round(pose.Position.Y / metres), Math.Round(pose.Position.Z / metres),
        Math.Round(pose.Yaw / radians));

    private static double Bearing(Point3 direction) => Math.Atan2(direction.Y, direction.X);
}
