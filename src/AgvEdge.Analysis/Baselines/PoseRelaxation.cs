using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

/// <summary>
/// The pose as a semidefinite programme in Z, which stands for z zᵀ. With u = Rᵀt and s = tᵀt, a squared range is linear
/// in z = (R, t, u, s, 1). In the plane R is its cosine and sine, which rules out reflections.
/// </summary>
internal sealed class PoseRelaxation
{
    private readonly int dimensions;

    // Where the parts of z begin.
    private readonly int t, u, s, one;

    public PoseRelaxation(PoseMode mode)
    {
        (dimensions, t) = mode == PoseMode.Planar ? (2, 2) : (3, 9);
        (u, s, one) = (t + dimensions, t + 2 * dimensions, t + 2 * dimensions + 1);
        Constraints = [new([new(one, one, 1)], 1), .. Orthogonality(), .. Couplings()];
    }

    public SdpConstraint[] Constraints { get; }

    private IEnumerable<int> Axes => Enumerable.Range(0, dimensions);

    /// <summary>AᵀA at a trace of 1, where A has a row (‖q‖² + ‖l‖² − δ² − 2qᵀRl − 2qᵀt + 2lᵀu + s)/δ for each range.</summary>
    public Matrix<double> Cost(Link[] links, double scale)
    {
        var rows = Matrix<double>.Build.Dense(links.Length, one + 1);
        foreach (var (row, link) in links.Index())
        {
            Point3 q = 1 / scale * link.Anchor.Within(dimensions), l = 1 / scale * link.Tag.Within(dimensions);
            var weight = scale / link.Divisor;
            for (var i = 0; i < dimensions; i++)
            {
                for (var j = 0; j < dimensions; j++)
                {
                    rows[row, R(i, j).Index] -= weight * 2 * R(i, j).Sign * q.At(i) * l.At(j);
                }

                (rows[row, t + i], rows[row, u + i]) = (-weight * 2 * q.At(i), weight * 2 * l.At(i));
            }

            (rows[row, s], rows[row, one]) =
                (weight, weight * (q.Dot(q) + l.Dot(l) - link.Squared(dimensions) / (scale * scale)));
        }

        var cost = rows.TransposeThisAndMultiply(rows);
        return cost / cost.Trace();
    }

    /// <summary>R, t and s from the last column of Z.</summary>
    public (Rotation Rotation, Point3 Position, double Square) Read(Matrix<double> z, double scale) => (
        Coordinates.NearestRotation(
            Matrix<double>.Build.Dense(dimensions, dimensions, (i, j) => R(i, j).Sign * z[R(i, j).Index, one])),
        scale * Coordinates.Column(z.SubMatrix(t, dimensions, one, 1), 0),
        scale * scale * z[s, one]);

    private (int Index, int Sign) R(int row, int column) =>
        dimensions == 3 ? (3 * column + row, 1) : (row == column ? 0 : 1, row < column ? -1 : 1);

    /// <summary>RᵀR = I, and RRᵀ = I but for its last entry, which follows from the others.</summary>
    private IEnumerable<SdpConstraint> Orthogonality()
    {
        if (dimensions == 2)
        {
            yield return new([new(0, 0, 1), new(1, 1, 1)], 1);
            yield break;
        }

        foreach (var (i, j) in Axes.SelectMany(i => Axes.Skip(i), (i, j) => (i, j)))
        {
            yield return new([.. Axes.Select(k => new SdpTerm(R(k, i).Index, R(k, j).Index, 1))], i == j ? 1 : 0);
            if (i < 2)
            {
                yield return new([.. Axes.Select(k => new SdpTerm(R(i, k).Index, R(j, k).Index, 1))], i == j ? 1 : 0);
            }
        }
    }

    /// <summary>Rᵀt = u, Ru = t, tᵀt = s and uᵀu = s.</summary>
    private IEnumerable<SdpConstraint> Couplings()
    {
        foreach (var i in Axes)
        {
            yield return new([.. Axes.Select(k => new SdpTerm(R(k, i).Index, t + k, R(k, i).Sign)), new(u + i, one, -1)], 0);
            yield return new([.. Axes.Select(k => new SdpTerm(R(i, k).Index, u + k, R(i, k).Sign)), new(t + i, one, -1)], 0);
        }

        yield return new([.. Axes.Select(k => new SdpTerm(t + k, t + k, 1)), new(s, one, -1)], 0);
        yield return new([.. Axes.Select(k => new SdpTerm(u + k, u + k, 1)), new(s, one, -1)], 0);
    }
}
