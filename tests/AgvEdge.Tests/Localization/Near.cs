using AgvEdge.Localization;
using AgvEdge.Tests.Localization.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Tests.Localization;

/// <summary>Comparisons that fail on NaN and print the numbers.</summary>
internal static class Near
{
    public static void Equal(Matrix<double> expected, Matrix<double> actual, double share, string what) =>
        Assert.True((expected - actual).FrobeniusNorm() <= share * expected.FrobeniusNorm(), $"{what}: {expected} but {actual}");

    public static void Equal(Point3 expected, Point3 actual, double metres, string what) =>
        Assert.True((expected - actual).Length <= metres, $"{what}: {expected} but {actual}");

    /// <summary>Solved, and within <paramref name="tolerance"/> in metres and radians.</summary>
    public static void Equal(Pose expected, PoseEstimate actual, double tolerance, string what)
    {
        Assert.True(actual.State == PoseState.Ok, $"{what}: {actual.Reason}");
        var error = Motion.Of(expected).StepTo(Motion.Of(actual.Pose), PoseMode.Spatial);
        Assert.True(error.L2Norm() <= tolerance, $"{what}: {expected} but {actual.Pose}");
    }
}
