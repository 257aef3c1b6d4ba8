using System.Runtime.CompilerServices;
using AgvEdge.Localization;
using AgvEdge.Localization.Integrity;

namespace AgvEdge.Analysis.Planning;

/// <summary>Why a pose from one epoch could not be vouched for, from the mildest cause to the gravest.</summary>
internal enum Weakness
{
    None,
    BlockedRange,
    MirrorImage,
    OverLimits,
    TooFewRanges,
}

/// <summary>What to expect of one epoch's ranges.</summary>
/// <param name="Position">The Cramér-Rao bound on the root mean square error in metres; infinite if the pose is open.</param>
/// <param name="Heading">The same in radians.</param>
internal readonly record struct Forecast(double Position, double Heading, Weakness Weakness)
{
    public Forecast Worst(Forecast other) => new(
        Math.Max(Position, other.Position),
        Math.Max(Heading, other.Heading),
        Weakness > other.Weakness ? Weakness : other.Weakness);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Forecast Of(ReadOnlySpan<Sightline> lines, LocalizerOptions options)
    {
        Span<double> information = stackalloc double[9], inverse = stackalloc double[9];
        foreach (var line in lines)
        {
            AddOuterProduct(information, Slope(line.Tag, line.Tag - line.Anchor, line.Metres));
        }

        if (lines.Length < 3 || !PositiveDefinite.TryInvert(information, 3, inverse))
        {
            return new(double.PositiveInfinity, double.PositiveInfinity, Weakness.TooFewRanges);
        }

        var spread = new PoseSpread(SymmetricEigen.Larger(inverse[0], inverse[1], inverse[4]), inverse[8])
            .Times(options.Sigma * options.Sigma);
        var weakness = lines.Length < 3 + Snapshot<Planar>.LeastSpare ? Weakness.TooFewRanges
            : !options.Admits(spread.Bound, spread.YawBound) ? Weakness.OverLimits
            : MirrorImage.Misleads(lines, options) ? Weakness.MirrorImage
            : HidesADetour(lines, inverse, options) ? Weakness.BlockedRange
            : Weakness.None;
        return new(options.Sigma * Math.Sqrt(inverse[0] + inverse[4]), Math.Sqrt(spread.Yaw), weakness);
    }

    /// <summary>
    /// A range's derivatives by x, y and yaw, for a tag at <paramref name="arm"/> from the origin and <paramref name="apart"/>
    /// from its anchor.
    /// </summary>
    public static Point3 Slope(Point3 arm, Point3 apart, double metres) =>
        1 / (metres + 1e-12) * new Point3(apart.X, apart.Y, arm.X * apart.Y - arm.Y * apart.X);

    public static void AddOuterProduct(Span<double> matrix, Point3 g)
    {
        var (x, y, z) = g;
        matrix[0] += x * x;
        matrix[4] += y * y;
        matrix[8] += z * z;
        matrix[3] = matrix[1] += x * y;
        matrix[6] = matrix[2] += x * z;
        matrix[7] = matrix[5] += y * z;
    }

    /// <summary>
    /// With Q = (GᵀG)⁻¹, a detour d on the range with slope g moves the pose by Q g d and adds (1 − gᵀQ g) d² ÷ σ² to χ². It
    /// goes unnoticed while that is under the cost of leaving the range out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HidesADetour(ReadOnlySpan<Sightline> lines, ReadOnlySpan<double> q, LocalizerOptions options)
    {
        const double Noticed = RangeModel.BlockedCost + RangeModel.FirstBlockedCost;
        Point3 first = new(q[0], q[1], q[2]), second = new(q[3], q[4], q[5]), third = new(q[6], q[7], q[8]);
        foreach (var line in lines)
        {
            var g = Slope(line.Tag, line.Tag - line.Anchor, line.Metres);
            Point3 pull = new(first.Dot(g), second.Dot(g), third.Dot(g));
            var detour =
                Math.Min(options.Sigma * Math.Sqrt(Noticed / Influence.Redundancy(1, pull.Dot(g))), RangeModel.UsualDetour);
            if (!options.Admits(detour * pull.HorizontalLength, detour * Math.Abs(pull.Z)))
            {
                return true;
            }
        }

        return false;
    }
}
