using System.Numerics;

namespace AgvEdge.Localization.Method;

/// <summary>
/// Step 1, second half: fills in the matrix D of squared distances by SQREDM (Zhou, Xiu and Qi, "A Fast Matrix
/// Majorization-Projection Method for Penalized Stress Minimization with Box Constraints", 2018). Each round projects
/// D toward the matrices of points in η dimensions, pulls the measured entries toward their ranges, and clamps all into
/// their boxes. Only the tag-anchor block is free, so only that is stored and updated.
/// </summary>
internal sealed class Step1EdmCompletion<TSpace>
    where TSpace : struct, ISpace
{
    private const int Stride = Step1DistanceBounds<TSpace>.Stride;

    private readonly GramProjection<TSpace> projection = new();

    /// <summary>The tag-anchor block of D, in rows of <see cref="Step1DistanceBounds{TSpace}.Stride"/>.</summary>
    public double[] Squared { get; } = new double[EpochRanges.Capacity];

    /// <summary>The paper's D₀ = (L + U)/2.</summary>
    public void Start(EpochRanges epoch, Step1DistanceBounds<TSpace> bounds)
    {
        var columns = Lanes.Padded(epoch.Anchors.Length);
        for (var i = 0; i < epoch.TagCount; i++)
        {
            for (var entry = i * Stride; entry < i * Stride + columns; entry += Lanes.Width)
            {
                Squared.Store(entry, 0.5 * (bounds.Lower.Load(entry) + bounds.Upper.Load(entry)));
            }
        }
    }

    public void Complete(EpochRanges epoch, Step1DistanceBounds<TSpace> bounds, int rounds)
    {
        projection.Start(epoch, bounds.BetweenTags);
        var columns = Lanes.Padded(epoch.Anchors.Length);

        // SQREDM scales D so that its largest bound is 1 and sets ρ = √n. Scaling 1/ρ instead is the same.
        var pull = new Vector<double>(Math.Max(LargestBound(epoch, bounds, columns), projection.LargestKnown)
            / Math.Sqrt(epoch.Anchors.Length + epoch.TagCount));
        for (var round = 0; round < rounds; round++)
        {
            projection.Update(Squared);
            for (var i = 0; i < epoch.TagCount; i++)
            {
                for (var j = 0; j < columns; j += Lanes.Width)
                {
                    var entry = i * Stride + j;
                    var projected = projection.Projected(i, j);
                    var measured = bounds.Measured.Load(entry);
                    var heard = Vector.GreaterThanOrEqual(measured, Vector<double>.Zero);
                    var next = Vector.ConditionalSelect(heard, PulledToRange(projected, measured, pull), projected);
                    Squared.Store(
                        entry, Vector.MinNative(Vector.MaxNative(next, bounds.Lower.Load(entry)), bounds.Upper.Load(entry)));
                }
            }
        }
    }

    /// <summary>
    /// s², where s is the positive root of s³ − (projected − 1/ρ) s − δ/ρ. The root lies between δ and √projected, which
    /// differ by about the noise, and the cubic is convex there: one Newton step from the larger is enough.
    /// </summary>
    private static Vector<double> PulledToRange(Vector<double> projected, Vector<double> measured, Vector<double> pull)
    {
        var squared = Vector.MaxNative(projected, measured * measured);
        var root = (2 * squared * Vector.SquareRoot(squared) + measured * pull) / (3 * squared - projected + pull);
        return root * root;
    }

    private static double LargestBound(EpochRanges epoch, Step1DistanceBounds<TSpace> bounds, int columns)
    {
        var largest = new Vector<double>(1e-12);
        for (var i = 0; i < epoch.TagCount; i++)
        {
            for (var entry = i * Stride; entry < i * Stride + columns; entry += Lanes.Width)
            {
                largest = Vector.MaxNative(largest, bounds.Upper.Load(entry));
            }
        }

        return largest.Largest();
    }
}
