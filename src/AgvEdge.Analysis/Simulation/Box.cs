using AgvEdge.Localization;

namespace AgvEdge.Analysis.Simulation;

/// <summary>An obstacle whose edges run along the axes.</summary>
internal readonly record struct Box(Point3 Min, Point3 Max)
{
    /// <summary>Whether the straight line between two points passes through the box (the slab test).</summary>
    public bool Blocks(Point3 from, Point3 to)
    {
        var (enter, leave) = (0.0, 1.0);
        Clip(from.X, to.X, Min.X, Max.X, ref enter, ref leave);
        Clip(from.Y, to.Y, Min.Y, Max.Y, ref enter, ref leave);
        Clip(from.Z, to.Z, Min.Z, Max.Z, ref enter, ref leave);
        return enter < leave;
    }

    private static void Clip(double from, double to, double min, double max, ref double enter, ref double leave)
    {
        if (from == to)
        {
            leave = from > min && from < max ? leave : 0;
            return;
        }

        var (a, b) = ((min - from) / (to - from), (max - from) / (to - from));
        enter = Math.Max(enter, Math.Min(a, b));
        leave = Math.Min(leave, Math.Max(a, b));
    }
}
