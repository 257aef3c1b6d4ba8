namespace AgvEdge.Localization.Method;

/// <summary>
/// Step 3, first half: the rigid motion that best carries the tags' places on the vehicle to their places on the site.
/// </summary>
internal static class Step3ClosedFormPose
{
    public static Placement Fit<TSpace>(ReadOnlySpan<Point3> inVehicle, ReadOnlySpan<Point3> onSite)
        where TSpace : struct, ISpace
    {
        Point3 vehicleCentre = PrincipalAxes.CentreOf(inVehicle), siteCentre = PrincipalAxes.CentreOf(onSite);

        // The rows of Σ (l − l̄)(p − p̄)ᵀ.
        Point3 x = default, y = default, z = default;
        for (var i = 0; i < inVehicle.Length; i++)
        {
            Point3 l = inVehicle[i] - vehicleCentre, p = onSite[i] - siteCentre;
            (x, y, z) = (x + l.X * p, y + l.Y * p, z + l.Z * p);
        }

        var rotation = TSpace.Dimensions == 2 ? InPlane(x.X + y.Y, x.Y - y.X) : InSpace(x, y, z);
        var position = siteCentre - rotation.Apply(vehicleCentre);
        return new(TSpace.Dimensions == 2 ? position with { Z = 0 } : position, rotation);
    }

    private static Rotation InPlane(double cos, double sin)
    {
        var length = Math.Sqrt(cos * cos + sin * sin);
        return length > 0 ? Rotation.AboutZ(cos / length, sin / length) : Rotation.Identity;
    }

    /// <summary>
    /// The same rotation as the paper's SVD gives, as the leading eigenvector of Horn's matrix ("Closed-form solution of
    /// absolute orientation using unit quaternions", 1987), which needs no special case for flat layouts.
    /// </summary>
    private static Rotation InSpace(Point3 x, Point3 y, Point3 z)
    {
        // A faint pair of "up" vectors keeps the vehicle level about any axis that its tags leave open.
        z = z with { Z = z.Z + 1e-6 * (x.Length + y.Length + z.Length) };
        Span<double> horn =
        [
            x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X,
            y.Z - z.Y, x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z,
            z.X - x.Z, x.Y + y.X, y.Y - x.X - z.Z, y.Z + z.Y,
            x.Y - y.X, z.X + x.Z, y.Z + z.Y, z.Z - x.X - y.Y,
        ];
        Span<double> vectors = stackalloc double[16];
        SymmetricEigen.Decompose(horn, 4, vectors);
        var best = 0;
        for (var i = 1; i < 4; i++)
        {
            best = horn[5 * i] > horn[5 * best] ? i : best;
        }

        return Rotation.FromQuaternion(vectors[4 * best], vectors[4 * best + 1], vectors[4 * best + 2], vectors[4 * best + 3]);
    }
}
