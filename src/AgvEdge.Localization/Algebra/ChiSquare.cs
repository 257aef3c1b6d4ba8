namespace AgvEdge.Localization;

internal static class ChiSquare
{
    /// <summary>The squared radius that holds a Gaussian error in the plane with probability 0.999: −2 ln 0.001.</summary>
    public const double Plane999 = 13.8155;

    /// <summary>The same on a line.</summary>
    public const double Line999 = 10.8276;

    /// <summary>The 0.999 quantile, by Wilson and Hilferty's cube: at most 3.1 % too large.</summary>
    public static double Quantile999(int degreesOfFreedom)
    {
        var variance = 2.0 / (9 * degreesOfFreedom);
        var root = 1 - variance + 3.0902 * Math.Sqrt(variance);
        return degreesOfFreedom * root * root * root;
    }
}
