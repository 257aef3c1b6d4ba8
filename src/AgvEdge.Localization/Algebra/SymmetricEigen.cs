namespace AgvEdge.Localization;

/// <summary>Eigenvalues of small symmetric matrices.</summary>
internal static class SymmetricEigen
{
    private const int MaxSweeps = 12;

    /// <summary>The larger eigenvalue of [xx xy; xy yy].</summary>
    public static double Larger(double xx, double xy, double yy) =>
        (xx + yy) / 2 + Math.Sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);

    /// <summary>
    /// Cyclic Jacobi (Golub and Van Loan, Matrix Computations, 8.5). Leaves the eigenvalues on the diagonal of
    /// <paramref name="a"/>, and the eigenvectors in the rows of <paramref name="vectors"/>.
    /// </summary>
    public static void Decompose(Span<double> a, int n, Span<double> vectors)
    {
        vectors.Clear();
        var size = 0.0;
        for (var i = 0; i < n; i++)
        {
            vectors[i * n + i] = 1;
            size += Math.Abs(a[i * n + i]);
        }

        var turned = true;
        for (var sweep = 0; turned && sweep < MaxSweeps; sweep++)
        {
            turned = false;
            for (var p = 0; p < n; p++)
            {
                for (var q = p + 1; q < n; q++)
                {
                    if (Math.Abs(a[p * n + q]) > 1e-12 * size)
                    {
                        Annihilate(a, n, vectors, p, q);
                        turned = true;
                    }
                }
            }
        }
    }

    private static void Annihilate(Span<double> a, int n, Span<double> vectors, int p, int q)
    {
        var offDiagonal = a[p * n + q];
        var half = (a[q * n + q] - a[p * n + p]) / 2;
        var tan = offDiagonal / (half + Math.CopySign(Math.Sqrt(half * half + offDiagonal * offDiagonal), half));
        var cos = 1 / Math.Sqrt(1 + tan * tan);
        var sin = tan * cos;
        for (var k = 0; k < n; k++)
        {
            if (k != p && k != q)
            {
                double kp = a[p * n + k], kq = a[q * n + k];
                a[p * n + k] = a[k * n + p] = cos * kp - sin * kq;
                a[q * n + k] = a[k * n + q] = sin * kp + cos * kq;
            }

            double vp = vectors[p * n + k], vq = vectors[q * n + k];
            vectors[p * n + k] = cos * vp - sin * vq;
            vectors[q * n + k] = sin * vp + cos * vq;
        }

        a[p * n + p] -= tan * offDiagonal;
        a[q * n + q] += tan * offDiagonal;
        a[p * n + q] = a[q * n + p] = 0;
    }
}
