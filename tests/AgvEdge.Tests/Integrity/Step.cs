using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Integrity;

/// <summary>What a localizer said of one epoch, beside the truth at the pose's own time.</summary>
internal sealed record Step(PoseEstimate Estimate, Pose Truth, double Sigma, double[] Covariance, RangeOutcome[] Outcomes)
{
    public double Time => Estimate.Time;

    public bool IsOk => Estimate.State == PoseState.Ok;

    public double Error => double.Hypot(Estimate.Pose.Position.X - Truth.Position.X, Estimate.Pose.Position.Y - Truth.Position.Y);

    public double YawError => Math.Abs(Math.IEEERemainder(Estimate.Pose.Yaw - Truth.Yaw, Math.Tau));

    public bool IsFinite => ((double[])
    [
        Estimate.Pose.Position.Length, Estimate.Pose.Roll, Estimate.Pose.Pitch, Estimate.Pose.Yaw, Estimate.Bound,
        Estimate.YawBound,
        Estimate.Velocity?.Vx ?? 0, Estimate.Velocity?.Vy ?? 0, Estimate.Velocity?.Omega ?? 0, Sigma,
        .. Covariance, .. Outcomes.Select(outcome => outcome.Residual ?? 0),
    ]).All(double.IsFinite);

    public bool IsPositiveDefinite
    {
        get
        {
            var size = (int)Math.Sqrt(Covariance.Length);
            var matrix = Matrix<double>.Build.Dense(size, size, Covariance);
            return (matrix - matrix.Transpose()).FrobeniusNorm() <= 1e-12 * matrix.FrobeniusNorm()
                && matrix.Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real > 0);
        }
    }

    public static Step Take(Localizer localizer, double time, ReadOnlySpan<RangeMeasurement> ranges, Func<double, Pose> truth)
    {
        var estimate = localizer.Locate(time, ranges);
        return new(estimate, truth(estimate.Time), localizer.Sigma, localizer.Covariance.ToArray(), localizer.Outcomes.ToArray());
    }

    public override string ToString() =>
        $"{Time:F3} s: {Estimate.State} {Estimate.Reason}, {Error:F3} m of {Estimate.Bound:F3}, {YawError:F3} rad of {Estimate.YawBound:F3}";
}
