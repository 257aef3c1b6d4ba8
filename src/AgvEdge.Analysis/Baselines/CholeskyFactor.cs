namespace AgvEdge.Analysis.Baselines;

/// <summary>
/// A Cholesky factor that also serves as the test for being inside the cone, dozens of times an iteration. MathNet's
/// answers no by throwing, and the localizer's refuses the nearly singular matrices that an optimum consists of.
/// </summary>
internal sealed class CholeskyFactor(int n)
{
    private readonly double[] lower = new double[n * n];

    /// <summary>False if the matrix is not positive definite.</summary>
    public bool TryFactor(double[] matrix) => TryFactor(matrix, 0, matrix);

    /// <summary>Factors matrix + step × direction.</summary>
    public bool TryFactor(double[] matrix, double step, double[] direction)
    {
        for (var i = 0; i < n; i++)
        {
            var row = lower.AsSpan(i * n, i + 1);
            for (var j = 0; j <= i; j++)
            {
                var above = lower.AsSpan(j * n, j + 1);
                var sum = matrix[i * n + j] + step * direction[i * n + j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * above[k];
                }

                if (j == i && !(sum > 0 && double.IsFinite(sum)))
                {
                    return false;
                }

                row[j] = j < i ? sum / above[j] : Math.Sqrt(sum);
            }
        }

        return true;
    }

    /// <summary>Replaces a right side with the solution.</summary>
    public void Solve(Span<double> b)
    {
        for (var i = 0; i < n; i++)
        {
            var sum = b[i];
            for (var k = 0; k < i; k++)
            {
                sum -= lower[i * n + k] * b[k];
            }

            b[i] = sum / lower[i * n + i];
        }

        for (var i = n - 1; i >= 0; i--)
        {
            var value = b[i] /= lower[i * n + i];
            for (var k = 0; k < i; k++)
            {
                b[k] -= lower[i * n + k] * value;
            }
        }
    }

    public double[] Inverse()
    {
        var inverse = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            inverse[i * n + i] = 1;
            Solve(inverse.AsSpan(i * n, n));
        }

        return inverse;
    }
}
