namespace AgvEdge.Localization.Method;

/// <summary>Step 2, first half: each tag's coarse position from the completed distances.</summary>
internal static class Step2CoarseTags<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>Anchors count as flat when their spread off a line or plane is under this share of the ranges.</summary>
    private const double Flatness = 0.05;

    /// <summary>
    /// With the anchors q about their centre, d² = ‖p‖² − 2 qᵀp + ‖q‖² gives Σ q qᵀ p = ½ Σ q (‖q‖² − d²), and
    /// ‖p‖² as the mean of d² − ‖q‖². Where the anchors are flat the first leaves p's height over them open and the
    /// second gives it but for its sign: the tags are then put below, and the result is true.
    /// </summary>
    public static bool Locate(EpochRanges epoch, in PrincipalAxes axes, double[] squared, Span<Point3> tags)
    {
        var anchors = epoch.Anchors;
        var flat = false;
        Point3 major = default, middle = default, normal = default;
        for (var i = 0; i < tags.Length; i++)
        {
            var distances = squared.AsSpan(i * Step1DistanceBounds<TSpace>.Stride, anchors.Length);
            Point3 moment = default;
            double excess = 0, reach = 0;
            for (var j = 0; j < anchors.Length; j++)
            {
                var q = TSpace.Dimensions == 2 ? anchors[j] with { Z = 0 } : anchors[j];
                var difference = q.Dot(q) - distances[j];
                (moment, excess, reach) = (moment + difference * q, excess - difference, reach + distances[j]);
            }

            if (i == 0)
            {
                flat = axes.NormalSpread <= Flatness * Flatness * reach;
                (major, normal) = (Inverse(axes.Major, axes.MajorSpread, reach), Inverse(axes.Normal, axes.NormalSpread, reach));
                middle = TSpace.Dimensions == 2 ? default : Inverse(axes.Middle, axes.MiddleSpread, reach);
            }

            var p = major.Dot(moment) * axes.Major;
            p = TSpace.Dimensions == 2 ? p : p + middle.Dot(moment) * axes.Middle;
            var height = flat
                ? -Math.Sqrt(Math.Max(excess / anchors.Length - p.Dot(p), 1e-4 * reach / anchors.Length))
                : normal.Dot(moment);
            p += height * axes.Normal;
            tags[i] = TSpace.Dimensions == 2 ? p with { Z = epoch.Tags[i].Z } : p;
        }

        return flat;
    }

    private static Point3 Inverse(Point3 axis, double spread, double reach) => 1 / (2 * spread + 1e-8 * reach + 1e-30) * axis;
}
