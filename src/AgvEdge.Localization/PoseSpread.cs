namespace AgvEdge.Localization;

/// <summary>The two variances that the bounds rest on.</summary>
/// <param name="Horizontal">Along the horizontal direction in which it is largest.</param>
/// <param name="Yaw">Of the heading.</param>
internal readonly record struct PoseSpread(double Horizontal, double Yaw)
{
    public double Bound => Math.Sqrt(ChiSquare.Plane999 * Horizontal);

    public double YawBound => Math.Min(Math.Sqrt(ChiSquare.Line999 * Yaw), Math.PI);

    public PoseSpread Times(double factor) => new(factor * Horizontal, factor * Yaw);

    public static PoseSpread Of<TSpace>(ReadOnlySpan<double> covariance, in Rotation rotation)
        where TSpace : struct, ISpace
    {
        var horizontal = SymmetricEigen.Larger(covariance[0], covariance[1], covariance[TSpace.Unknowns + 1]);
        if (TSpace.Dimensions == 2)
        {
            return new(horizontal, covariance[8]);
        }

        // On a pitched vehicle a turn about a level axis moves the heading too.
        var forward = rotation.Forward;
        var tilt = -forward.Z / (forward.X * forward.X + forward.Y * forward.Y + 1e-12);
        var slope = new Point3(tilt * forward.X, tilt * forward.Y, 1);
        var product = slope.X * Row(covariance, 21) + slope.Y * Row(covariance, 27) + slope.Z * Row(covariance, 33);
        return new(horizontal, Math.Abs(slope.Dot(product)));
    }

    private static Point3 Row(ReadOnlySpan<double> covariance, int at) =>
        new(covariance[at], covariance[at + 1], covariance[at + 2]);
}
