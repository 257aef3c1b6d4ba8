using System.Runtime.CompilerServices;
using AgvEdge.Localization;
using AgvEdge.Localization.Integrity;

namespace AgvEdge.Analysis.Planning;

/// <summary>
/// Looks for a second pose that fits a set of exact ranges, across the line that their anchors come nearest to.
/// </summary>
internal static class MirrorImage
{
    private const int MaxSteps = 8;

    // Tags mirrored one by one that fit this badly leave no rigid pose nearby that fits.
    private const double Hopeless = 50 * Cover.Window;

    /// <summary>Whether the localizer could not rule such a pose out, and it lies beyond the alert limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Misleads(ReadOnlySpan<Sightline> lines, LocalizerOptions options)
    {
        Span<Point3> points = stackalloc Point3[lines.Length];
        for (var i = 0; i < lines.Length; i++)
        {
            points[i] = lines[i].Anchor;
        }

        var axes = PrincipalAxes.Of<Planar>(points);
        var (variance, misfit) = (options.Sigma * options.Sigma, 0.0);
        for (var i = 0; i < lines.Length; i++)
        {
            points[i] = axes.Mirror(lines[i].Tag);
            var residual = (points[i] - lines[i].Anchor).Length - lines[i].Metres;
            misfit += residual * residual;
        }

        if (misfit > Hopeless * variance)
        {
            return false;
        }

        var pose = NearestRigid(lines, points);
        for (var step = 0; step < MaxSteps && !options.Admits(pose.HorizontalLength, Math.Abs(Angle.Wrap(pose.Z))); step++)
        {
            if (Descend(lines, ref pose) < Cover.Window * variance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The shift in x and y and the turn that bring the tags nearest to their images (Procrustes).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point3 NearestRigid(ReadOnlySpan<Sightline> lines, ReadOnlySpan<Point3> images)
    {
        Point3 from = default, to = PrincipalAxes.CentreOf(images);
        foreach (var line in lines)
        {
            from += 1.0 / lines.Length * line.Tag;
        }

        double cos = 0, sin = 0;
        for (var i = 0; i < lines.Length; i++)
        {
            Point3 a = lines[i].Tag - from, b = images[i] - to;
            (cos, sin) = (cos + a.X * b.X + a.Y * b.Y, sin + a.X * b.Y - a.Y * b.X);
        }

        var turn = Math.Atan2(sin, cos);
        return (to - Rotation.AboutZ(Math.Cos(turn), Math.Sin(turn)).Apply(from)) with { Z = turn };
    }

    /// <summary>One Gauss-Newton step on x, y and the turn. Returns the sum of squared residuals before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Descend(ReadOnlySpan<Sightline> lines, ref Point3 pose)
    {
        // A little damping keeps the step short along a direction that the ranges leave open.
        Span<double> normal = [0.01, 0, 0, 0, 0.01, 0, 0, 0, 0.01];
        var (turn, shift) = (Rotation.AboutZ(Math.Cos(pose.Z), Math.Sin(pose.Z)), pose with { Z = 0 });
        var (squares, gradient) = (0.0, default(Point3));
        foreach (var line in lines)
        {
            var arm = turn.Apply(line.Tag);
            var apart = shift + arm - line.Anchor;
            var metres = apart.Length;
            var (slope, residual) = (Forecast.Slope(arm, apart, metres), line.Metres - metres);
            Forecast.AddOuterProduct(normal, slope);
            (squares, gradient) = (squares + residual * residual, gradient + residual * slope);
        }

        Span<double> step = [gradient.X, gradient.Y, gradient.Z];
        if (PositiveDefinite.TrySolve(normal, 3, step))
        {
            pose += new Point3(step[0], step[1], step[2]);
        }

        return squares;
    }
}
