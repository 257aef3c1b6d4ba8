namespace AgvEdge.Localization;

internal static class Angle
{
    /// <summary>The same direction within ±π.</summary>
    public static double Wrap(double radians) =>
        Math.Abs(radians) <= Math.PI ? radians : Math.IEEERemainder(radians, Math.Tau);
}
