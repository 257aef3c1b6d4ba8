using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

/// <summary>Factor × X[Row, Column].</summary>
internal readonly record struct SdpTerm(int Row, int Column, double Factor);

/// <summary>⟨A, X⟩ = Value for a symmetric X, with A held as the few terms of that sum.</summary>
internal sealed record SdpConstraint(SdpTerm[] Terms, double Value)
{
    /// <summary>⟨A, X⟩ for the symmetric part of <paramref name="x"/>.</summary>
    public double Apply(Matrix<double> x)
    {
        var sum = 0.0;
        foreach (var (row, column, factor) in Terms)
        {
            sum += factor * (x.At(row, column) + x.At(column, row));
        }

        return sum / 2;
    }

    public void AddTo(Matrix<double> sum, double times)
    {
        foreach (var (row, column, factor) in Terms)
        {
            sum.At(row, column, sum.At(row, column) + times * factor / 2);
            sum.At(column, row, sum.At(column, row) + times * factor / 2);
        }
    }

    /// <summary>trace(A X B W), where B is <paramref name="other"/>'s matrix, and X and W are symmetric and n × n.</summary>
    public double Couple(SdpConstraint other, double[] x, double[] w, int n)
    {
        var sum = 0.0;
        foreach (var (i, j, a) in Terms)
        {
            foreach (var (k, l, b) in other.Terms)
            {
                int ik = i * n + k, il = i * n + l, jk = j * n + k, jl = j * n + l;
                sum += a * b * (x[jk] * w[il] + x[jl] * w[ik] + x[ik] * w[jl] + x[il] * w[jk]);
            }
        }

        return sum / 4;
    }
}
