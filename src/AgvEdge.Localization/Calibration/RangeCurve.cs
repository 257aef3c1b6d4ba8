namespace AgvEdge.Localization.Calibration;

/// <summary>A bias that is linear between evenly spaced ranges. With two values it is a slope.</summary>
internal sealed record RangeCurve(double Nearest, double Farthest, double[] Values)
{
    public const int MaxValues = 64;

    /// <summary>Nothing is known beyond the ranges seen, so the curve fades to zero over this many metres.</summary>
    private const double Fade = 2;

    public double At(double metres)
    {
        var inside = Math.Clamp(metres, Nearest, Farthest);
        var place = (inside - Nearest) / (Farthest - Nearest) * (Values.Length - 1);
        var knot = Math.Min((int)place, Values.Length - 2);
        return double.Lerp(Values[knot], Values[knot + 1], place - knot) * Math.Max(1 - Math.Abs(metres - inside) / Fade, 0);
    }
}
