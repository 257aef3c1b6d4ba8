using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

/// <summary>The ranges' normal equations about one pose.</summary>
internal sealed class Linearisation
{
    private readonly int unknowns;
    private readonly double[] information;
    private readonly double[] gradient;

    public Linearisation(IEnumerable<Link> links, Pose pose, PoseMode mode)
    {
        (Pose, unknowns) = (pose, mode == PoseMode.Planar ? 3 : 6);
        (information, gradient) = (new double[unknowns * unknowns], new double[unknowns]);
        var rotation = pose.Rotation;
        foreach (var link in links)
        {
            var arm = rotation.Apply(link.Tag);
            var offset = pose.Position - link.Anchor + arm;
            var sight = 1 / Math.Max(offset.Length, 1e-12) * offset;
            var turn = arm.Cross(sight);
            var residual = link.Metres - offset.Length;
            ReadOnlySpan<double> row = [sight.X, sight.Y, unknowns == 3 ? turn.Z : sight.Z, turn.X, turn.Y, turn.Z];
            Coordinates.AddEquation(information, gradient, row[..unknowns], residual);
            Cost += residual * residual;
        }
    }

    public Pose Pose { get; }

    /// <summary>The sum of the squared residuals.</summary>
    public double Cost { get; }

    /// <summary>Null if the ranges leave a direction or a turn open.</summary>
    public Matrix<double>? Covariance(double sigma)
    {
        if (!information.All(double.IsFinite))
        {
            return null;
        }

        var matrix = Matrix<double>.Build.Dense(unknowns, unknowns, information);
        var ascending = matrix.Evd(Symmetricity.Symmetric).EigenValues;
        return ascending[0].Real > 1e-12 * ascending[unknowns - 1].Real ? sigma * sigma * matrix.Inverse() : null;
    }

    /// <summary>A share of the Gauss-Newton step onwards, or null if the ranges leave the pose open.</summary>
    public Pose? Step(double share = 1)
    {
        double[] step = [.. gradient];
        if (!PositiveDefinite.TrySolve([.. information], unknowns, step))
        {
            return null;
        }

        var (shift, turn) = unknowns == 3
            ? (new Point3(step[0], step[1], 0), new Point3(0, 0, step[2]))
            : (new Point3(step[0], step[1], step[2]), new Point3(step[3], step[4], step[5]));
        return Coordinates.PoseOf(Pose.Position + share * shift, Rotation.FromVector(share * turn) * Pose.Rotation);
    }
}
