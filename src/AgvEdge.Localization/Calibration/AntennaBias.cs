namespace AgvEdge.Localization.Calibration;

/// <summary>
/// One antenna's part of the bias. Bearings are those of the other end: in the vehicle frame for a tag, on the site for an
/// anchor.
/// </summary>
/// <param name="Harmonics">The factors of cos β, sin β, cos 2β, sin 2β and so on.</param>
/// <param name="Seen">How far, from 0 to 1, the harmonics are trusted at evenly spaced bearings from 0. Empty if in full.</param>
internal sealed record AntennaBias(double Offset, double[] Harmonics, double[] Seen)
{
    public const int MaxOrder = 6;
    public const int Sectors = 24;

    /// <summary>
    /// The part that depends on the bearing, which is that of (x, y). Straight above the antenna there is none.
    /// </summary>
    public double Towards(double x, double y)
    {
        var length = Math.Sqrt(x * x + y * y);
        if (Harmonics.Length == 0 || !(length > 1e-6))
        {
            return 0;
        }

        var (cos1, sin1) = (x / length, y / length);
        var (cos, sin, sum) = (cos1, sin1, 0.0);
        for (var i = 0; i + 1 < Harmonics.Length; i += 2)
        {
            sum += Harmonics[i] * cos + Harmonics[i + 1] * sin;
            (cos, sin) = (cos * cos1 - sin * sin1, sin * cos1 + cos * sin1);
        }

        if (Seen.Length == 0)
        {
            return sum;
        }

        var place = (Math.Atan2(y, x) / Math.Tau + 1) * Seen.Length;
        var sector = (int)place;
        return sum * double.Lerp(Seen[sector % Seen.Length], Seen[(sector + 1) % Seen.Length], place - sector);
    }
}
