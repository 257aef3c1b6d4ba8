using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>
/// Step 2: each tag's coarse position from the completed distances, then all tags refined together on the measured
/// ranges and the known distances between them.
/// </summary>
internal sealed class Step2TagLocalization<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>The paper's λ: how much more a distance between tags weighs than a range.</summary>
    private const double Lambda = 10;

    /// <summary>Levenberg's damping, in ranges' worth. It holds a tag with too few ranges near its coarse position.</summary>
    private const double Damping = 0.02;

    /// <summary>Anchors count as flat when their spread off a line or plane is under this share of the ranges.</summary>
    private const double Flatness = 0.05;

    private const int MaxUnknowns = 3 * Localizer.MaxTags;

    private readonly double[] normal = new double[MaxUnknowns * MaxUnknowns];
    private readonly double[] step = new double[MaxUnknowns];

    /// <summary>
    /// With the anchors q about their centre, d² = ‖p‖² − 2 qᵀp + ‖q‖² gives Σ q qᵀ p = ½ Σ q (‖q‖² − d²), and
    /// ‖p‖² as the mean of d² − ‖q‖². Where the anchors are flat the first leaves p's height over them open and the
    /// second gives it but for its sign: the tags are then put below, and the result is true.
    /// </summary>
    public static bool LocateCoarsely(EpochRanges epoch, in PrincipalAxes axes, double[] squared, Span<Point3> tags)
    {
        var anchors = epoch.Anchors;
        var flat = false;
        for (var i = 0; i < tags.Length; i++)
        {
            var distances = squared.AsSpan(i * Step1DistanceBounds<TSpace>.Stride, anchors.Length);
            Point3 moment = default;
            double excess = 0, reach = 0;
            for (var j = 0; j < anchors.Length; j++)
            {
                var q = TSpace.Dimensions == 2 ? anchors[j] with { Z = 0 } : anchors[j];
                var difference = q.Dot(q) - distances[j];
                (moment, excess, reach) = (moment + difference * q, excess - difference, reach + distances[j]);
            }

            flat = i == 0 ? axes.NormalSpread <= Flatness * Flatness * reach : flat;
            var p = Along(axes.Major, axes.MajorSpread, moment, reach);
            p = TSpace.Dimensions == 2 ? p : p + Along(axes.Middle, axes.MiddleSpread, moment, reach);
            p += flat
                ? -Math.Sqrt(Math.Max(excess / anchors.Length - p.Dot(p), 1e-4 * reach / anchors.Length)) * axes.Normal
                : Along(axes.Normal, axes.NormalSpread, moment, reach);
            tags[i] = TSpace.Dimensions == 2 ? p with { Z = epoch.Tags[i].Z } : p;
        }

        return flat;
    }

    /// <summary>Damped Gauss-Newton on the paper's joint problem, until no tag moves by more than <paramref name="tolerance"/>.</summary>
    public void Refine(EpochRanges epoch, double[] betweenTags, Span<Point3> tags, double tolerance, int maxIterations)
    {
        var n = TSpace.Dimensions * tags.Length;
        for (var iteration = 0; iteration < maxIterations; iteration++)
        {
            normal.AsSpan(0, n * n).Clear();
            step.AsSpan(0, n).Clear();
            AddRanges(epoch, tags, n);
            AddTagDistances(betweenTags, tags, n);
            if (!PositiveDefinite.TrySolve(normal, n, step) || Move(tags) < tolerance * tolerance)
            {
                return;
            }
        }
    }

    private static Point3 Along(Point3 axis, double spread, Point3 moment, double reach) =>
        axis.Dot(moment) / (2 * spread + 1e-8 * reach + 1e-30) * axis;

    private void AddRanges(EpochRanges epoch, ReadOnlySpan<Point3> tags, int n)
    {
        for (var i = 0; i < n; i++)
        {
            normal[i * n + i] = Damping;
        }

        for (var row = 0; row < epoch.Count; row++)
        {
            var tag = epoch.TagOf[row];
            var apart = tags[tag] - epoch.Anchor(row);
            var distance = apart.Length + 1e-12;
            var u = 1 / distance * apart;
            AddOuter(tag, tag, n, u, u);
            AddStep(tag, (epoch.Metres[row] - distance) * u);
        }
    }

    /// <summary>Rows of H_d: +u at tag i and −u at tag k. (The paper prints the signs the other way round.)</summary>
    private void AddTagDistances(double[] betweenTags, ReadOnlySpan<Point3> tags, int n)
    {
        for (var i = 1; i < tags.Length; i++)
        {
            for (var k = 0; k < i; k++)
            {
                var apart = TSpace.Dimensions == 2 ? (tags[i] - tags[k]) with { Z = 0 } : tags[i] - tags[k];
                var distance = apart.Length + 1e-12;
                var u = 1 / distance * apart;
                var pull = Lambda * (betweenTags[i * Localizer.MaxTags + k] - distance) * u;
                AddOuter(i, i, n, Lambda * u, u);
                AddOuter(k, k, n, Lambda * u, u);
                AddOuter(i, k, n, -Lambda * u, u);
                AddStep(i, pull);
                AddStep(k, -1 * pull);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOuter(int rowTag, int columnTag, int n, Point3 a, Point3 b)
    {
        var at = TSpace.Dimensions * (rowTag * n + columnTag);
        Add(normal, at, a.X * b);
        Add(normal, at + n, a.Y * b);
        if (TSpace.Dimensions == 3)
        {
            Add(normal, at + 2 * n, a.Z * b);
        }
    }

    private void AddStep(int tag, Point3 value) => Add(step, TSpace.Dimensions * tag, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double[] values, int at, Point3 value)
    {
        values[at] += value.X;
        values[at + 1] += value.Y;
        if (TSpace.Dimensions == 3)
        {
            values[at + 2] += value.Z;
        }
    }

    /// <summary>Returns the longest move, squared.</summary>
    private double Move(Span<Point3> tags)
    {
        var longest = 0.0;
        for (var i = 0; i < tags.Length; i++)
        {
            var at = TSpace.Dimensions * i;
            var move = new Point3(step[at], step[at + 1], TSpace.Dimensions == 2 ? 0 : step[at + 2]);
            tags[i] += move;
            longest = double.MaxNative(longest, move.Dot(move));
        }

        return longest;
    }
}
