using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Surveying;

/// <summary>The normal equations of a <see cref="Site"/>, with weights of at most 1, and how lasting biases enter them.</summary>
/// <param name="site">Numbers the unknowns.</param>
/// <param name="tags">Each pair of a tag and an anchor has a lasting bias.</param>
internal sealed class SiteNormals(Site site, int tags)
{
    // What the data say nothing of comes out 10,000 σ uncertain instead of making the matrix singular.
    private const double Ridge = 1e-8;

    public double[,] Information { get; } = new double[site.OffsetColumn + 1, site.OffsetColumn + 1];

    public double[] Gradient { get; } = new double[site.OffsetColumn + 1];

    /// <summary>The derivative of <see cref="Gradient"/> in the bias of each pair, numbered anchor × tags + tag.</summary>
    public double[,] BiasGradient { get; } = new double[site.OffsetColumn + 1, site.Anchors.Count * tags];

    /// <summary>The damped Gauss-Newton step; zero for what is held.</summary>
    public double[] Step(bool fitOffset, double damping)
    {
        var free = Free(fitOffset);
        var step = Block(free, damping).Cholesky().Solve(Vector<double>.Build.Dense(free.Length, row => Gradient[free[row]]));
        return Spread(free, step);
    }

    /// <summary>
    /// The diagonal of σ²N⁻¹ + G B Gᵀ, where G = N⁻¹ × <see cref="BiasGradient"/>. In the biases' covariance B, half of a
    /// pair's variance is its own and half is shared with the anchor's other pairs.
    /// </summary>
    public double[] Variances(bool fitOffset, double sigma, double lastingBias)
    {
        var free = Free(fitOffset);
        var inverse = Block(free, Ridge).Inverse();
        var variances = sigma * sigma * inverse.Diagonal().PointwiseAbs();
        for (var anchor = 0; anchor < site.Anchors.Count && tags > 0; anchor++)
        {
            var gain = inverse * Matrix<double>.Build.Dense(
                free.Length, tags, (row, tag) => BiasGradient[free[row], anchor * tags + tag]);
            variances += lastingBias * lastingBias / 2 * (gain.PointwisePower(2).RowSums() + gain.RowSums().PointwisePower(2));
        }

        return Spread(free, variances);
    }

    private int[] Free(bool fitOffset) =>
    [
        .. site.Sought.SelectMany(anchor => new[] { 2 * anchor, 2 * anchor + 1 }),
        .. Enumerable.Repeat(site.OffsetColumn, fitOffset ? 1 : 0),
    ];

    private Matrix<double> Block(int[] free, double damping) => Matrix<double>.Build.Dense(
        free.Length, free.Length, (row, column) => Information[free[row], free[column]] + (row == column ? damping : 0));

    private double[] Spread(int[] free, Vector<double> values)
    {
        var all = new double[Gradient.Length];
        foreach (var (index, column) in free.Index())
        {
            all[column] = values[index];
        }

        return all;
    }
}
