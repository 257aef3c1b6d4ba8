using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Localization.Reference;

/// <summary>A rigid motion that shares no rotation code with the solver. A step is in the unknowns of the covariance.</summary>
internal sealed record Motion(Point3 Position, Matrix<double> Rotation)
{
    public static Motion Of(Pose pose) =>
        new(pose.Position, Turn(new(0, 0, pose.Yaw)) * Turn(new(0, pose.Pitch, 0)) * Turn(new(pose.Roll, 0, 0)));

    public static Motion Of(Placement placement, Point3 origin) => new(placement.Position + origin, MatrixOf(placement.Rotation));

    public static Matrix<double> MatrixOf(Rotation rotation) =>
        CreateMatrix.DenseOfColumnVectors(VectorOf(rotation.Forward), VectorOf(rotation.Left), VectorOf(rotation.Up));

    public static Vector<double> VectorOf(Point3 point) => CreateVector.Dense([point.X, point.Y, point.Z]);

    public static Point3 PointOf(Vector<double> vector) => new(vector[0], vector[1], vector.Count > 2 ? vector[2] : 0);

    /// <summary>Rodrigues' formula.</summary>
    public static Matrix<double> Turn(Point3 turn)
    {
        var angle = turn.Length;
        var (x, y, z) = angle > 0 ? 1 / angle * turn : turn;
        var cross = CreateMatrix.DenseOfRowArrays<double>([0, -z, y], [z, 0, -x], [-y, x, 0]);
        return CreateMatrix.DenseIdentity<double>(3) + Math.Sin(angle) * cross + (1 - Math.Cos(angle)) * cross * cross;
    }

    /// <summary>The paper's solution of the Procrustes problem, by SVD.</summary>
    public static Motion Procrustes(Point3[] inVehicle, Point3[] onSite, int dimensions)
    {
        Vector<double> Mean(Point3[] points) => points.Select(VectorOf).Aggregate((a, b) => a + b) / points.Length;
        Matrix<double> Centred(Point3[] points) =>
            CreateMatrix.DenseOfColumnVectors(points.Select(point => (VectorOf(point) - Mean(points)).SubVector(0, dimensions)));

        var svd = (Centred(onSite) * Centred(inVehicle).Transpose()).Svd();
        var handedness = CreateMatrix.DenseIdentity<double>(dimensions);
        handedness[dimensions - 1, dimensions - 1] = (svd.U * svd.VT).Determinant();
        var rotation = CreateMatrix.DenseIdentity<double>(3);
        rotation.SetSubMatrix(0, 0, svd.U * handedness * svd.VT);
        return new(PointOf((Mean(onSite) - rotation * Mean(inVehicle)).SubVector(0, dimensions)), rotation);
    }

    public Point3[] Place(Point3[] inVehicle) => [.. inVehicle.Select(point => Position + PointOf(Rotation * VectorOf(point)))];

    public Motion Moved(Vector<double> step) => step.Count == 3
        ? new(Position + new Point3(step[0], step[1], 0), Turn(new(0, 0, step[2])) * Rotation)
        : new(Position + PointOf(step), Turn(new(step[3], step[4], step[5])) * Rotation);

    public Vector<double> StepTo(Motion other, PoseMode mode)
    {
        var r = other.Rotation * Rotation.Transpose();
        var axis = 0.5 * new Point3(r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]);
        var turn =
            Math.Atan2(axis.Length, (r.Trace() - 1) / 2) * (axis.Length > 0 ? 1 / axis.Length * axis : new Point3(0, 0, 1));
        var (x, y, z) = other.Position - Position;
        return CreateVector.Dense<double>(mode == PoseMode.Planar ? [x, y, turn.Z] : [x, y, z, turn.X, turn.Y, turn.Z]);
    }
}
