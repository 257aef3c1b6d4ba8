using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>
/// SQREDM's projection D + G − G₊, where G = −J D J and G₊ keeps the η largest eigenvalues of G that are positive.
/// G₊ = Y Yᵀ is found by subspace iteration, one step a round, from the anchors' known coordinates: with W = G Y,
/// the next Y is W L⁻ᵀ, where L Lᵀ = Yᵀ W. That is exact at once when G has rank η, and needs no eigenvalue.
/// Nodes are the anchors and then the tags.
/// </summary>
internal sealed class GramProjection<TSpace>
    where TSpace : struct, ISpace
{
    private const int BlockStride = Step1DistanceBounds<TSpace>.Stride;
    private const int Stride = Localizer.MaxAnchorsHeard + Localizer.MaxTags;

    private readonly double[] distances = new double[Stride * Stride];
    private readonly double[] isNode = new double[Stride];
    private readonly double[] rowMeans = new double[Stride];
    private readonly double[] x = new double[Stride], y = new double[Stride], z = new double[Stride];
    private readonly double[] nextX = new double[Stride], nextY = new double[Stride], nextZ = new double[Stride];
    private int anchors, nodes;
    private double mean;

    /// <summary>The largest squared distance between two anchors.</summary>
    public double LargestKnown { get; private set; }

    public void Start(EpochRanges epoch, double[] betweenTags)
    {
        anchors = epoch.Anchors.Length;
        nodes = anchors + epoch.TagCount;
        var padded = Lanes.Padded(nodes);
        for (var i = 0; i < padded; i++)
        {
            // Any start for the tags will do that is off the anchors' line or plane; the iteration corrects it.
            (x[i], y[i], z[i]) = i < anchors ? epoch.Anchors[i] : i < nodes ? new Point3(0.137, 0.291, -0.353) : default;
            isNode[i] = i < nodes ? 1 : 0;
        }

        var largest = Vector<double>.Zero;
        for (var i = 0; i < anchors; i++)
        {
            Vector<double> xi = new(x[i]), yi = new(y[i]), zi = new(z[i]);
            for (var j = 0; j < padded; j += Lanes.Width)
            {
                Vector<double> dx = x.Load(j) - xi, dy = y.Load(j) - yi, dz = z.Load(j) - zi;
                var squared = TSpace.Dimensions == 2 ? dx * dx + dy * dy : dx * dx + dy * dy + dz * dz;
                distances.Store(i * Stride + j, squared);
                largest = Vector.MaxNative(largest, squared);
            }
        }

        LargestKnown = largest.Largest();
        for (var i = 0; i < epoch.TagCount; i++)
        {
            for (var k = 0; k < epoch.TagCount; k++)
            {
                var apart = betweenTags[i * Localizer.MaxTags + k];
                distances[(anchors + i) * Stride + anchors + k] = apart * apart;
            }
        }
    }

    public void Update(double[] tagAnchorBlock)
    {
        for (var i = anchors; i < nodes; i++)
        {
            var block = tagAnchorBlock.AsSpan((i - anchors) * BlockStride, anchors);
            for (var j = 0; j < block.Length; j++)
            {
                distances[i * Stride + j] = distances[j * Stride + i] = block[j];
            }
        }

        Normalise(Multiply());
    }

    /// <summary>Entries of D + G − G₊ from a tag to a vector of anchors. D + G needs only the means of D's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Projected(int tag, int anchor)
    {
        var i = anchors + tag;
        var kept = x[i] * x.Load(anchor) + y[i] * y.Load(anchor);
        return rowMeans.Load(anchor) + new Vector<double>(rowMeans[i] - mean)
            - (TSpace.Dimensions == 2 ? kept : kept + z[i] * z.Load(anchor));
    }

    /// <summary>next = −D J Y, which is W but for a constant in each column. Returns the centre of Y.</summary>
    private Point3 Multiply()
    {
        Point3 centre = default;
        for (var i = 0; i < nodes; i++)
        {
            centre += new Point3(x[i], y[i], z[i]);
        }

        var share = 1.0 / nodes;
        centre = share * centre;
        var total = Vector<double>.Zero;
        for (var j = 0; j < nodes; j += Lanes.Width)
        {
            Vector<double> sum = default, sumX = default, sumY = default, sumZ = default;
            for (var i = 0; i < nodes; i++)
            {
                var row = distances.Load(i * Stride + j);
                (sum, sumX, sumY) = (sum + row, sumX + x[i] * row, sumY + y[i] * row);
                sumZ = TSpace.Dimensions == 2 ? sumZ : sumZ + z[i] * row;
            }

            var real = isNode.Load(j);
            rowMeans.Store(j, share * sum);
            total += real * sum;
            nextX.Store(j, real * (centre.X * sum - sumX));
            nextY.Store(j, real * (centre.Y * sum - sumY));
            nextZ.Store(j, TSpace.Dimensions == 2 ? default : real * (centre.Z * sum - sumZ));
        }

        mean = share * share * Vector.Sum(total);
        return centre;
    }

    /// <summary>Y = W L⁻ᵀ. A pivot that is not positive belongs to a direction that G₊ leaves out.</summary>
    private void Normalise(Point3 centre)
    {
        Point3 sum = default;
        double xx = 0, yx = 0, yy = 0, zx = 0, zy = 0, zz = 0;
        for (var i = 0; i < nodes; i++)
        {
            double cx = x[i] - centre.X, cy = y[i] - centre.Y, cz = z[i] - centre.Z;
            sum += new Point3(nextX[i], nextY[i], nextZ[i]);
            (xx, yx, yy) = (xx + cx * nextX[i], yx + cy * nextX[i], yy + cy * nextY[i]);
            if (TSpace.Dimensions == 3)
            {
                (zx, zy, zz) = (zx + cz * nextX[i], zy + cz * nextY[i], zz + cz * nextZ[i]);
            }
        }

        var offset = 1.0 / nodes * sum;
        var floor = 1e-12 * (Math.Abs(xx) + Math.Abs(yy) + Math.Abs(zz));
        var scaleX = InverseRoot(xx, floor);
        (yx, zx) = (yx * scaleX, zx * scaleX);
        var scaleY = InverseRoot(yy - yx * yx, floor);
        zy = (zy - zx * yx) * scaleY;
        var scaleZ = TSpace.Dimensions == 2 ? 0 : InverseRoot(zz - zx * zx - zy * zy, floor);
        for (var j = 0; j < nodes; j += Lanes.Width)
        {
            var first = scaleX * (nextX.Load(j) - new Vector<double>(offset.X));
            var second = scaleY * (nextY.Load(j) - new Vector<double>(offset.Y) - yx * first);
            x.Store(j, first);
            y.Store(j, second);
            z.Store(j, scaleZ * (nextZ.Load(j) - new Vector<double>(offset.Z) - zx * first - zy * second));
        }
    }

    private static double InverseRoot(double pivot, double floor) => pivot > floor ? 1 / Math.Sqrt(pivot) : 0;
}
