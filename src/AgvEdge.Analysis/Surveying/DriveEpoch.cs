using System.Numerics;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Surveying;

/// <summary>One epoch of a drive, and the pose that fits it. A pose is a <see cref="Point3"/> of x, y and yaw.</summary>
/// <param name="ranges">At least one.</param>
/// <param name="tags">Their x and y from their centroid on the vehicle, and their z on the site.</param>
internal sealed class DriveEpoch(RangeMeasurement[] ranges, Point3[] tags)
{
    private const int Headings = 4;

    // Three fix a pose; with fewer than two to spare, a reflection cannot be told from the rest.
    private const int MinRanges = 5;

    // A pose is in doubt if another, this far off, costs less than this much more.
    private const double RivalMetres = 2;
    private const double RivalCost = 2;

    public double Time { get; } = ranges.Average(range => range.Time);

    /// <summary>Null while the placed anchors leave it in doubt.</summary>
    public Point3? Pose { get; private set; }

    /// <summary>The pose's rate of change, which carries it to the moment of each range.</summary>
    public Point3 Rate { get; set; }

    public IReadOnlyList<RangeMeasurement> Ranges => ranges;

    /// <summary>Tries the present pose, and several headings at the two best crossings of the ranges.</summary>
    public void Relocate(Site site, Loss loss)
    {
        var usable = Array.FindAll(ranges, range => site.Places[range.Anchor] is not null);
        Circle[] circles =
        [
            .. from range in usable
               group range by range.Anchor into same
               let shortest = same.MinBy(range => range.Metres)
               select new Circle(site.Places[same.Key]!.Value, site.Anchors[same.Key].Z - tags[shortest.Tag].Z, shortest.Metres),
        ];
        if (usable.Length < MinRanges || circles.Length < 3)
        {
            return;
        }

        var wide = new Loss(Math.Max(loss.Scale, tags.Max(tag => tag.HorizontalLength) / 4));
        var starts =
            from place in PlaceSearch.Starts(
                circles, new(4 * wide.Scale), pairs: 15, count: 2, apart: RivalMetres + 8 * wide.Scale)
            from heading in Enumerable.Range(0, Headings)
            select Refine(site, new(place.Real, place.Imaginary, Math.Tau * heading / Headings), wide, 6);
        var fits = (
            from start in Pose is { } present ? starts.Append(present) : starts
            let pose = Refine(site, start, loss, 5)
            let cost = usable.Sum(range => loss.Cost(Residual(site, pose, range, out _)))
            orderby cost
            select (Pose: pose, Cost: cost)).ToList();
        var doubtful =
            fits.Exists(fit => fit.Cost < fits[0].Cost + RivalCost && (fit.Pose - fits[0].Pose).HorizontalLength > RivalMetres);
        Pose = fits.Count == 0 || doubtful ? null : fits[0].Pose;
    }

    /// <summary>
    /// Refits the pose and adds the epoch's Schur complement. With a range's rows a in the site and p in the pose, its row
    /// once the pose is eliminated is ã = a − (Σ w a pᵀ)(Σ w p pᵀ)⁻¹ p, and the complement is Σ w ã aᵀ.
    /// </summary>
    public void AddTo(SiteNormals normals, Site site, Loss loss)
    {
        if (Pose is not { } start)
        {
            return;
        }

        var pose = Refine(site, start, loss, 3);
        Pose = pose;
        var own = new SmallNormals(damping: 1e-6);
        List<(RangeMeasurement Range, Point3 Row, double Weight, double Residual)> rows = [];
        Dictionary<int, Point3> coupling = [];
        foreach (var range in ranges.Where(range => site.Places[range.Anchor] is not null))
        {
            var residual = Residual(site, pose, range, out var row);
            var weight = loss.Weight(residual);
            own.Add(row, weight, residual);
            rows.Add((range, row, weight, residual));
            foreach (var (column, slope) in SiteRow(site, range, row))
            {
                coupling[column] = coupling.GetValueOrDefault(column) + weight * slope * row;
            }
        }

        var gains = coupling.Select(entry => (entry.Key, own.Solve(entry.Value))).ToArray();
        foreach (var (range, row, weight, residual) in rows)
        {
            var siteRow = SiteRow(site, range, row);
            foreach (var (column, gain) in gains)
            {
                Add(column, -weight * gain.Dot(row));
            }

            foreach (var (column, slope) in siteRow)
            {
                Add(column, weight * slope);
            }

            void Add(int column, double weighted)
            {
                normals.Gradient[column] += weighted * residual;
                normals.BiasGradient[column, range.Anchor * tags.Length + range.Tag] += weighted;
                foreach (var (other, slope) in siteRow)
                {
                    normals.Information[column, other] += weighted * slope;
                }
            }
        }
    }

    /// <summary>The circle about the tag on which the range puts its anchor.</summary>
    public Circle CircleOf(Site site, Point3 pose, in RangeMeasurement range, out Complex arm)
    {
        var (lag, tag) = (range.Time - Time, tags[range.Tag]);
        var (sin, cos) = Math.SinCos(pose.Z + lag * Rate.Z);
        arm = new(cos * tag.X - sin * tag.Y, sin * tag.X + cos * tag.Y);
        Complex centre = new(pose.X + lag * Rate.X + arm.Real, pose.Y + lag * Rate.Y + arm.Imaginary);
        return new(centre, site.Anchors[range.Anchor].Z - tag.Z, range.Metres - site.Offset);
    }

    private static (int Column, double Slope)[] SiteRow(Site site, RangeMeasurement range, Point3 poseRow) =>
        [(2 * range.Anchor, -poseRow.X), (2 * range.Anchor + 1, -poseRow.Y), (site.OffsetColumn, 1)];

    private double Residual(Site site, Point3 pose, in RangeMeasurement range, out Point3 row)
    {
        var residual = CircleOf(site, pose, range, out var arm).Residual(site.Places[range.Anchor]!.Value, out var slope);
        row = new(-slope.Real, -slope.Imaginary, slope.Real * arm.Imaginary - slope.Imaginary * arm.Real);
        return residual;
    }

    private Point3 Refine(Site site, Point3 pose, Loss loss, int iterations)
    {
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var normals = new SmallNormals(damping: 0.01);
            foreach (var range in ranges)
            {
                if (site.Places[range.Anchor] is not null)
                {
                    var residual = Residual(site, pose, range, out var row);
                    normals.Add(row, loss.Weight(residual), residual);
                }
            }

            // The linear model holds for a turn of about a radian.
            var step = normals.Step();
            pose += 1 / Math.Max(1, Math.Abs(step.Z)) * step;
            if (step.Length < loss.Scale / 50)
            {
                break;
            }
        }

        return pose;
    }
}
