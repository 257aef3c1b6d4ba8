using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>
/// Step 2, second half: all tags refined together on the measured ranges and the known distances between them. The paper's
/// normal matrix is one small block A for each tag, plus λ H_dᵀ H_d for the distances. So each tag takes its own step, and
/// a system with one unknown for each distance then pulls them together (Woodbury's identity).
/// </summary>
internal sealed class Step2TagLocalization<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>The paper's λ: how much more a distance between tags weighs than a range.</summary>
    private const double Lambda = 10;

    /// <summary>Levenberg's damping, in ranges' worth. It holds a tag with too few ranges near its coarse position.</summary>
    private const double Damping = 0.02;

    private const int MaxLinks = Localizer.MaxTags * (Localizer.MaxTags - 1) / 2;

    private readonly Tag[] blocks = new Tag[Localizer.MaxTags];
    private readonly Link[] links = new Link[MaxLinks];
    private readonly double[] coupling = new double[MaxLinks * MaxLinks];
    private readonly double[] tension = new double[MaxLinks];

    /// <summary>
    /// Damped Gauss-Newton on the paper's joint problem, until no tag moves by more than <paramref name="tolerance"/>.
    /// </summary>
    public void Refine(
        EpochRanges epoch, Step1DistanceBounds<TSpace> bounds, Span<Point3> tags, double tolerance, int maxIterations)
    {
        for (var iteration = 0; iteration < maxIterations; iteration++)
        {
            for (var i = 0; i < tags.Length; i++)
            {
                StepAlone(epoch, bounds.Slant, i, tags[i], ref blocks[i]);
            }

            if (!PullTogether(bounds.BetweenTags, tags) || Move(tags) < tolerance * tolerance)
            {
                return;
            }
        }
    }

    /// <summary>
    /// A = Σ u uᵀ and Σ u (δ − d) over one tag's ranges, in terms of d·u so that the root and the division run side by side.
    /// </summary>
    private static void StepAlone(EpochRanges epoch, double[] slant, int tag, Point3 at, ref Tag block)
    {
        Vector<double> x = new(at.X), y = new(at.Y), z = new(at.Z);
        Vector<double> gx = default, gy = default, gz = default;
        Vector<double> xx = default, yx = default, yy = default, zx = default, zy = default, zz = default;
        for (var j = 0; j < epoch.Anchors.Length; j += Lanes.Width)
        {
            Vector<double> dx = x - epoch.HeardX.Load(j), dy = y - epoch.HeardY.Load(j), dz = z - epoch.HeardZ.Load(j);
            var range = slant.Load(tag * Step1DistanceBounds<TSpace>.Stride + j);
            var squared = dx * dx + dy * dy + (dz * dz + new Vector<double>(1e-24));
            var distance = Vector.SquareRoot(squared);
            var weight = Vector.As<long, double>(Vector.GreaterThan(range, Vector<double>.Zero)) & (Vector<double>.One / squared);
            var pull = weight * distance * (range - distance);
            Vector<double> wx = weight * dx, wy = weight * dy;
            (gx, gy, xx, yx, yy) = (gx + pull * dx, gy + pull * dy, xx + wx * dx, yx + wy * dx, yy + wy * dy);
            if (TSpace.Dimensions == 3)
            {
                (gz, zx, zy, zz) = (gz + pull * dz, zx + wx * dz, zy + wy * dz, zz + weight * dz * dz);
            }
        }

        double a = Vector.Sum(xx) + Damping, b = Vector.Sum(yx), c = Vector.Sum(yy) + Damping;
        if (TSpace.Dimensions == 2)
        {
            var scale = 1 / (a * c - b * b);
            (block.X, block.Y) = (new(scale * c, -scale * b, 0), new(-scale * b, scale * a, 0));
        }
        else
        {
            Point3 first = new(a, b, Vector.Sum(zx)), second = new(b, c, Vector.Sum(zy));
            Point3 third = new(first.Z, second.Z, Vector.Sum(zz) + Damping);
            var scale = 1 / first.Dot(second.Cross(third));
            (block.X, block.Y, block.Z) = (scale * second.Cross(third), scale * third.Cross(first), scale * first.Cross(second));
        }

        block.Step = block.Yield(new(Vector.Sum(gx), Vector.Sum(gy), TSpace.Dimensions == 2 ? 0 : Vector.Sum(gz)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Point3 a, Point3 b) => TSpace.Dimensions == 2 ? a.X * b.X + a.Y * b.Y : a.Dot(b);

    /// <summary>
    /// Solves (I/λ + H_d A⁻¹ H_dᵀ) t = Δd − H_d step, and adds A⁻¹ H_dᵀ t to the steps. A row of H_d is +u at tag i and −u at
    /// tag k. (The paper prints the signs the other way round.)
    /// </summary>
    private bool PullTogether(double[] betweenTags, ReadOnlySpan<Point3> tags)
    {
        var n = tags.Length * (tags.Length - 1) / 2;
        var active = links.AsSpan(0, n);
        for (int i = 1, row = 0; i < tags.Length; i++)
        {
            for (var k = 0; k < i; k++, row++)
            {
                var apart = tags[i] - tags[k];
                var distance = Math.Sqrt(Dot(apart, apart)) + 1e-12;
                var u = 1 / distance * apart;
                ref var link = ref active[row];
                (link.I, link.K, link.MovesI, link.MovesK) = (i, k, blocks[i].Yield(u), -1 * blocks[k].Yield(u));
                tension[row] = betweenTags[i * Localizer.MaxTags + k] - distance - Dot(u, blocks[i].Step - blocks[k].Step);
                for (var column = 0; column <= row; column++)
                {
                    coupling[row * n + column] = active[column].Along(u, i) - active[column].Along(u, k);
                }

                coupling[row * n + row] += 1 / Lambda;
            }
        }

        if (!PositiveDefinite.TrySolve(coupling, n, tension))
        {
            return false;
        }

        for (var row = 0; row < active.Length; row++)
        {
            blocks[active[row].I].Step += tension[row] * active[row].MovesI;
            blocks[active[row].K].Step += tension[row] * active[row].MovesK;
        }

        return true;
    }

    /// <summary>Returns the longest move, squared.</summary>
    private double Move(Span<Point3> tags)
    {
        var longest = 0.0;
        for (var i = 0; i < tags.Length; i++)
        {
            tags[i] += blocks[i].Step;
            longest = double.MaxNative(longest, Dot(blocks[i].Step, blocks[i].Step));
        }

        return longest;
    }

    /// <summary>The columns of a tag's A⁻¹, and its step.</summary>
    private struct Tag
    {
        public Point3 X, Y, Z, Step;

        /// <summary>How far it gives way to a force.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Point3 Yield(Point3 force) =>
            TSpace.Dimensions == 2 ? new(Dot(X, force), Dot(Y, force), 0) : new(X.Dot(force), Y.Dot(force), Z.Dot(force));
    }

    /// <summary>The distance between two tags, and how a unit of tension in it moves each.</summary>
    private struct Link
    {
        public int I, K;
        public Point3 MovesI, MovesK;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Along(Point3 direction, int tag) =>
            tag == I ? Dot(direction, MovesI) : tag == K ? Dot(direction, MovesK) : 0;
    }
}
