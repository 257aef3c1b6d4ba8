using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

/// <summary>The geometry that the baselines share, in two dimensions or three.</summary>
internal static class Coordinates
{
    public static double At(this Point3 point, int axis) => axis == 0 ? point.X : axis == 1 ? point.Y : point.Z;

    public static Point3 Within(this Point3 point, int dimensions) => dimensions == 2 ? point with { Z = 0 } : point;

    public static Point3 Column(Matrix<double> matrix, int column) =>
        new(matrix[0, column], matrix[1, column], matrix.RowCount == 2 ? 0 : matrix[2, column]);

    // Adding zero turns a level vehicle's −0 into 0.
    public static Pose PoseOf(Point3 position, in Rotation rotation) =>
        new(position, rotation.Roll + 0.0, rotation.Pitch + 0.0, rotation.Yaw);

    /// <summary>Σ a bᵀ.</summary>
    public static Matrix<double> Scatter(IReadOnlyList<(Point3 A, Point3 B)> pairs, int dimensions) =>
        Matrix<double>.Build.Dense(dimensions, dimensions, (i, j) => pairs.Sum(pair => pair.A.At(i) * pair.B.At(j)));

    /// <summary>The principal axes of some points, thinnest first and that one pointing up, with the spread along each.</summary>
    public static (Point3 Direction, double Spread)[] Axes(Point3[] points, int dimensions)
    {
        var centre = PrincipalAxes.CentreOf(points);
        var eigen =
            Scatter([.. points.Select(point => (point - centre, point - centre))], dimensions).Evd(Symmetricity.Symmetric);
        return [.. from i in Enumerable.Range(0, dimensions)
                   let axis = Column(eigen.EigenVectors, i)
                   select (axis.Z < 0 ? -1 * axis : axis, Math.Sqrt(Math.Max(eigen.EigenValues[i].Real, 0) / points.Length))];
    }

    /// <summary>The rotation nearest to a matrix in the Frobenius norm, never a reflection.</summary>
    public static Rotation NearestRotation(Matrix<double> matrix)
    {
        if (matrix.RowCount == 2)
        {
            var (sin, cos) = Math.SinCos(Math.Atan2(matrix[1, 0] - matrix[0, 1], matrix[0, 0] + matrix[1, 1]));
            return Rotation.AboutZ(cos, sin);
        }

        var svd = matrix.Svd();
        var handedness = Matrix<double>.Build.DenseOfDiagonalArray([1, 1, Math.Sign((svd.U * svd.VT).Determinant())]);
        var nearest = svd.U * handedness * svd.VT;
        return new(Column(nearest, 0), Column(nearest, 1), Column(nearest, 2));
    }

    /// <summary>Adds row · x = value to the normal equations of a least-squares problem.</summary>
    public static void AddEquation(Span<double> matrix, Span<double> rightSide, ReadOnlySpan<double> row, double value)
    {
        for (var i = 0; i < row.Length; i++)
        {
            rightSide[i] += row[i] * value;
            for (var j = 0; j < row.Length; j++)
            {
                matrix[i * row.Length + j] += row[i] * row[j];
            }
        }
    }
}
