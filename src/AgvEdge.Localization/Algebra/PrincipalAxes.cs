namespace AgvEdge.Localization;

/// <summary>
/// The axes of a set of points about its centre. <see cref="Normal"/> is that of the line (planar) or plane (spatial)
/// which fits the points best. Each spread is the sum of the squared coordinates along its axis.
/// </summary>
internal readonly record struct PrincipalAxes(
    Point3 Centre, Point3 Major, double MajorSpread, Point3 Middle, double MiddleSpread, Point3 Normal, double NormalSpread)
{
    public static Point3 CentreOf(ReadOnlySpan<Point3> points)
    {
        Point3 sum = default;
        foreach (var point in points)
        {
            sum += point;
        }

        return 1.0 / points.Length * sum;
    }

    public static PrincipalAxes Of<TSpace>(ReadOnlySpan<Point3> points)
        where TSpace : struct, ISpace =>
        TSpace.Dimensions == 2 ? InPlane(points, CentreOf(points)) : InSpace(points, CentreOf(points));

    public Point3 Mirror(Point3 point) => point - 2 * Normal.Dot(point - Centre) * Normal;

    private static PrincipalAxes InPlane(ReadOnlySpan<Point3> points, Point3 centre)
    {
        double xx = 0, xy = 0, yy = 0;
        foreach (var point in points)
        {
            double x = point.X - centre.X, y = point.Y - centre.Y;
            (xx, xy, yy) = (xx + x * x, xy + x * y, yy + y * y);
        }

        var larger = SymmetricEigen.Larger(xx, xy, yy);
        var major = xx >= yy ? new Point3(larger - yy, xy, 0) : new Point3(xy, larger - xx, 0);
        var length = major.HorizontalLength;
        major = length > 0 ? 1 / length * major : new(1, 0, 0);
        return new(centre, major, larger, default, 0, new(-major.Y, major.X, 0), Math.Max(xx + yy - larger, 0));
    }

    private static PrincipalAxes InSpace(ReadOnlySpan<Point3> points, Point3 centre)
    {
        Point3 x = default, y = default, z = default;
        foreach (var point in points)
        {
            var p = point - centre;
            (x, y, z) = (x + p.X * p, y + p.Y * p, z + p.Z * p);
        }

        Span<double> scatter = [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z];
        Span<double> axes = stackalloc double[9];
        SymmetricEigen.Decompose(scatter, 3, axes);
        int most = 0, middle = 1, least = 2;
        Order(scatter, ref most, ref middle);
        Order(scatter, ref middle, ref least);
        Order(scatter, ref most, ref middle);
        var normal = Row(axes, least);
        return new(
            centre,
            Row(axes, most),
            scatter[4 * most],
            Row(axes, middle),
            Math.Max(scatter[4 * middle], 0),
            normal.Z < 0 ? -1 * normal : normal,
            Math.Max(scatter[4 * least], 0));
    }

    private static void Order(ReadOnlySpan<double> scatter, ref int larger, ref int smaller)
    {
        if (scatter[4 * larger] < scatter[4 * smaller])
        {
            (larger, smaller) = (smaller, larger);
        }
    }

    private static Point3 Row(ReadOnlySpan<double> matrix, int row) =>
        new(matrix[3 * row], matrix[3 * row + 1], matrix[3 * row + 2]);
}
