using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>
/// Ridge regression of the range errors under a Cauchy loss, by reweighting. The normal equations are kept for each
/// stretch, so that any smaller model can be solved with any stretch held back.
/// </summary>
internal sealed class RobustFit
{
    private const int Passes = 6;
    private const double LeastScatter = 0.01, LeastOffsetPrior = 0.1;

    /// <summary>In standard deviations: 95 % efficient on Gaussian noise.</summary>
    private const double CauchyWidth = 2.385;

    private readonly Sample[] samples;
    private readonly (int Column, double Value)[][] rows;
    private readonly double[] weights;
    private readonly bool posesFree;
    private readonly double offsetPrior;

    // For each stretch the lower triangle of XᵀWX, row by row, and then XᵀWy as one more row.
    private readonly double[][] sums;

    /// <param name="samples">The drive.</param>
    /// <param name="design">The largest model.</param>
    /// <param name="posesFree">The poses came from these ranges, so whatever a change of pose explains is no evidence.</param>
    public RobustFit(Sample[] samples, Design design, bool posesFree)
    {
        (this.samples, Design, this.posesFree) = (samples, design, posesFree);
        rows = [.. samples.Select(design.Row)];
        weights = new double[samples.Length];
        sums = [.. Enumerable.Range(0, samples.Max(sample => sample.Stretch) + 1)
            .Select(_ => new double[(design.Size + 1) * design.Size])];

        // Medians give a start that neither outliers nor antenna delays of metres upset.
        var residuals = samples.Select(sample => sample.Error).ToArray();
        RemoveMedians(residuals, _ => 0);
        offsetPrior = Math.Max(
            LeastOffsetPrior,
            Math.Max(
                RemoveMedians(residuals, sample => sample.Range.Anchor), RemoveMedians(residuals, sample => sample.Range.Tag)));
        for (var pass = 0; pass < Passes; pass++)
        {
            Scatter = Math.Max(Spread(residuals), LeastScatter);
            Accumulate(residuals);
            var solution = Solve(design.Terms);
            residuals = Residuals(_ => solution);
        }
    }

    public Design Design { get; }

    public int Stretches => sums.Length;

    /// <summary>The standard deviation of the residuals of the largest model.</summary>
    public double Scatter { get; }

    /// <summary>The standard deviation about zero, from the median, so that outliers do not count.</summary>
    public static double Spread(IEnumerable<double> residuals) => 1.4826 * residuals.Select(Math.Abs).Median();

    public double[] Priors(Terms terms) => Design.Priors(terms, offsetPrior);

    public double[] Solve(Terms terms, int? heldBack = null) => Solve(Priors(terms), heldBack);

    public double[] Solve(double[] priors, int? heldBack = null)
    {
        var (columns, normal, right) = Equations(priors, heldBack);
        var solution = new double[Design.Size];
        foreach (var (column, value) in columns.Zip(normal.Cholesky().Solve(right)))
        {
            solution[column] = value;
        }

        return solution;
    }

    /// <summary>The standard deviation of each column's value.</summary>
    public double[] Deviations(double[] priors)
    {
        var (columns, normal, _) = Equations(priors, null);
        var deviations = new double[Design.Size];
        foreach (var (column, variance) in columns.Zip(normal.Inverse().Diagonal()))
        {
            deviations[column] = Math.Sqrt(variance);
        }

        return deviations;
    }

    /// <summary>Each sample's error, less the bias by the solution for its stretch.</summary>
    public double[] Residuals(Func<int, double[]> solutionFor)
    {
        var residuals = new double[samples.Length];
        for (var i = 0; i < residuals.Length; i++)
        {
            var solution = solutionFor(samples[i].Stretch);
            residuals[i] = samples[i].Error;
            foreach (var (column, value) in rows[i])
            {
                residuals[i] -= value * solution[column];
            }
        }

        if (posesFree)
        {
            foreach (var epoch in Epochs())
            {
                var (slopes, weighted) = PoseSlopes(epoch);
                var left = CreateVector.DenseOfEnumerable(epoch.Select(i => residuals[i]));
                var normal = Regularised(weighted.TransposeThisAndMultiply(slopes));
                left -= slopes * normal.Solve(weighted.TransposeThisAndMultiply(left));
                foreach (var (i, residual) in epoch.Zip(left))
                {
                    residuals[i] = residual;
                }
            }
        }

        return residuals;
    }

    /// <summary>With each stretch's bias from the other stretches. A single stretch has to stand for itself.</summary>
    public double[][] HeldBackSolutions(Terms terms) =>
        [.. Enumerable.Range(0, Stretches).Select(stretch => Solve(terms, Stretches > 1 ? stretch : null))];

    /// <summary>The negative log-likelihood of the residuals, but for a factor.</summary>
    public double Loss(double[] residuals) => samples.Select((sample, i) => -sample.Weight * Math.Log(Trust(residuals[i]))).Sum();

    /// <summary>An epoch with too few ranges leaves its pose open.</summary>
    private static Matrix<double> Regularised(Matrix<double> normal) =>
        normal + (1e-6 * normal.Trace() + 1e-12) * CreateMatrix.DenseIdentity<double>(3);

    private double Trust(double residual) => 1 / (1 + residual * residual / (CauchyWidth * CauchyWidth * Scatter * Scatter));

    /// <returns>The root mean square of the medians.</returns>
    private double RemoveMedians(double[] residuals, Func<Sample, int> key)
    {
        List<double> medians = [];
        foreach (var group in Enumerable.Range(0, samples.Length).GroupBy(i => key(samples[i])))
        {
            medians.Add(group.Select(i => residuals[i]).Median());
            foreach (var i in group)
            {
                residuals[i] -= medians[^1];
            }
        }

        return medians.RootMeanSquare();
    }

    private void Accumulate(double[] residuals)
    {
        Array.ForEach(sums, sum => Array.Clear(sum));
        for (var i = 0; i < samples.Length; i++)
        {
            weights[i] = samples[i].Weight * Trust(residuals[i]) / (Scatter * Scatter);
            Add(samples[i].Stretch, rows[i], samples[i].Error, weights[i]);
        }

        foreach (var epoch in posesFree ? Epochs() : [])
        {
            Eliminate(epoch);
        }
    }

    /// <summary>Takes out the Schur complement of the pose: with JᵀWJ = LLᵀ, the three rows of L⁻¹JᵀW(X y).</summary>
    private void Eliminate(int[] epoch)
    {
        var (slopes, weighted) = PoseSlopes(epoch);
        var mixtures = Regularised(weighted.TransposeThisAndMultiply(slopes)).Cholesky().Factor.Solve(weighted.Transpose());
        foreach (var mixture in mixtures.EnumerateRows())
        {
            var (row, error) = (new double[Design.Size], 0.0);
            foreach (var (i, share) in epoch.Zip(mixture))
            {
                error += share * samples[i].Error;
                foreach (var (column, value) in rows[i])
                {
                    row[column] += share * value;
                }
            }

            Add(samples[epoch[0]].Stretch, [.. row.Index().Where(entry => entry.Item != 0)], error, -1);
        }
    }

    private IEnumerable<int[]> Epochs() =>
        Enumerable.Range(0, samples.Length)
            .GroupBy(i => (samples[i].Pose, samples[i].Stretch))
            .SelectMany(group => group.Chunk(256));

    /// <summary>How the distances change with x, y and yaw: J and WJ.</summary>
    private (Matrix<double> Slopes, Matrix<double> Weighted) PoseSlopes(int[] epoch)
    {
        var slopes = CreateMatrix.DenseOfRowArrays(
            from i in epoch
            let unit = -1 / samples[i].Distance * samples[i].Sight
            select new[] { unit.X, unit.Y, samples[i].Arm.X * unit.Y - samples[i].Arm.Y * unit.X });
        return (slopes, slopes.MapIndexed((row, _, slope) => weights[epoch[row]] * slope));
    }

    private void Add(int stretch, (int Column, double Value)[] row, double error, double weight)
    {
        var (sum, size) = (sums[stretch], Design.Size);
        for (var a = 0; a < row.Length; a++)
        {
            var (start, scaled) = (row[a].Column * size, weight * row[a].Value);
            sum[size * size + row[a].Column] += scaled * error;
            for (var b = 0; b <= a; b++)
            {
                sum[start + row[b].Column] += scaled * row[b].Value;
            }
        }
    }

    private (int[] Columns, Matrix<double> Normal, Vector<double> Right) Equations(double[] priors, int? heldBack)
    {
        int[] columns = [.. Enumerable.Range(0, Design.Size).Where(column => priors[column] > 0)];
        double Sum(int row, int column)
        {
            var total = 0.0;
            for (var stretch = 0; stretch < sums.Length; stretch++)
            {
                total += stretch == heldBack ? 0 : sums[stretch][Math.Max(row, column) * Design.Size + Math.Min(row, column)];
            }

            return total;
        }

        return (
            columns,
            CreateMatrix.Dense(
                columns.Length, columns.Length,
                (a, b) => Sum(columns[a], columns[b]) + (a == b ? Math.Pow(priors[columns[a]], -2) : 0)),
            CreateVector.Dense(columns.Length, a => Sum(Design.Size, columns[a])));
    }
}
