using System.Runtime.CompilerServices;

namespace AgvEdge.Localization;

/// <summary>Small row-major symmetric matrices, by LDLᵀ. Only lower triangles are read.</summary>
internal static class PositiveDefinite
{
    /// <summary>A pivot below this share of its diagonal entry is rounding error: the matrix is singular.</summary>
    private const double SmallestPivot = 1e-11;

    /// <summary>Solves A x = b in place of <paramref name="b"/>, and spoils <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySolve(Span<double> a, int n, Span<double> b)
    {
        if (n == 3)
        {
            return TrySolve3(a, b);
        }

        if (!TryFactor(a, n))
        {
            return false;
        }

        Substitute(a, n, b);
        return true;
    }

    /// <summary>Spoils <paramref name="a"/>. The inverse is exactly symmetric.</summary>
    public static bool TryInvert(Span<double> a, int n, Span<double> inverse)
    {
        if (n == 3)
        {
            return TryInvert3(a, inverse);
        }

        if (!TryFactor(a, n))
        {
            return false;
        }

        for (var i = 0; i < n; i++)
        {
            var row = inverse.Slice(i * n, n);
            row.Clear();
            row[i] = 1;
            Substitute(a, n, row);
            for (var j = 0; j < i; j++)
            {
                inverse[j * n + i] = row[j];
            }
        }

        return true;
    }

    /// <summary>Leaves L below the diagonal and 1/D on it.</summary>
    private static bool TryFactor(Span<double> a, int n)
    {
        for (var i = 0; i < n; i++)
        {
            var row = a.Slice(i * n, i + 1);
            var pivot = row[i];
            for (var j = 0; j < i; j++)
            {
                var above = a.Slice(j * n, j + 1);
                var sum = row[j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * above[k];
                }

                row[j] = sum;
            }

            for (var j = 0; j < i; j++)
            {
                var factor = row[j] * a[j * n + j];
                pivot -= factor * row[j];
                row[j] = factor;
            }

            if (!(pivot > SmallestPivot * Math.Abs(row[i])))
            {
                return false;
            }

            row[i] = 1 / pivot;
        }

        return true;
    }

    private static void Substitute(ReadOnlySpan<double> factors, int n, Span<double> b)
    {
        for (var i = 1; i < n; i++)
        {
            var row = factors.Slice(i * n, i);
            var sum = b[i];
            for (var k = 0; k < row.Length; k++)
            {
                sum -= row[k] * b[k];
            }

            b[i] = sum;
        }

        for (var i = n - 1; i >= 0; i--)
        {
            var sum = b[i] * factors[i * n + i];
            for (var k = i + 1; k < n; k++)
            {
                sum -= factors[k * n + i] * b[k];
            }

            b[i] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TrySolve3(ReadOnlySpan<double> a, Span<double> b)
    {
        Span<double> m = [0, 0, 0, 0, 0, 0, 0, 0, 0];
        if (!TryInvert3(a, m))
        {
            return false;
        }

        (b[0], b[1], b[2]) = (
            m[0] * b[0] + m[1] * b[1] + m[2] * b[2],
            m[3] * b[0] + m[4] * b[1] + m[5] * b[2],
            m[6] * b[0] + m[7] * b[1] + m[8] * b[2]);
        return true;
    }

    /// <summary>By cofactors: one division, where factoring has three in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryInvert3(ReadOnlySpan<double> a, Span<double> inverse)
    {
        double zz = a[8], zy = a[7], zx = a[6], yy = a[4], yx = a[3], xx = a[0];
        double cxx = yy * zz - zy * zy, cyx = zx * zy - yx * zz, czx = yx * zy - zx * yy, czz = xx * yy - yx * yx;
        var determinant = xx * cxx + yx * cyx + zx * czx;
        if (!(xx > 0 && czz > SmallestPivot * xx * yy && zz > 0 && determinant > SmallestPivot * xx * yy * zz))
        {
            return false;
        }

        var scale = 1 / determinant;
        inverse[8] = czz * scale;
        inverse[0] = cxx * scale;
        inverse[4] = (xx * zz - zx * zx) * scale;
        inverse[1] = inverse[3] = cyx * scale;
        inverse[2] = inverse[6] = czx * scale;
        inverse[5] = inverse[7] = (yx * zx - xx * zy) * scale;
        return true;
    }
}
