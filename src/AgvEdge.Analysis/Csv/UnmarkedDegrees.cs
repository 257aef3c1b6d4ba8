namespace AgvEdge.Analysis.Csv;

/// <summary>A yaw column that names no unit is read as radians, so degrees show only by their size.</summary>
internal static class UnmarkedDegrees
{
    public const string Mistake = "yaw is more than a turn in radians. For degrees, head the column 'yaw (deg)'";

    /// <summary>The margin lets a 2π that was rounded up pass.</summary>
    public static bool PassesATurn(double yaw) => Math.Abs(yaw) > Math.Tau + 0.01;
}
