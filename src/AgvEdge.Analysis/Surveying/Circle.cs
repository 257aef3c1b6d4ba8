using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>
/// The places that are <paramref name="Metres"/> from a point <paramref name="Rise"/> above or below <paramref name="Centre"/>.
/// </summary>
internal readonly record struct Circle(Complex Centre, double Rise, double Metres)
{
    private double SquaredRadius => Math.Max(0, Metres * Metres - Rise * Rise);

    /// <summary>Measured less predicted. <paramref name="slope"/> is the prediction's gradient in the place.</summary>
    public double Residual(Complex place, out Complex slope)
    {
        var (x, y) = (place.Real - Centre.Real, place.Imaginary - Centre.Imaginary);
        var distance = Math.Max(1e-9, Math.Sqrt(x * x + y * y + Rise * Rise));
        slope = new(x / distance, y / distance);
        return Metres - distance;
    }

    /// <summary>Where the two cross; if they do not, places off the line of their centres from which a fit can start.</summary>
    public Complex[] Crossings(Circle other)
    {
        var between = other.Centre - Centre;
        var length = between.Magnitude;
        if (length < 1e-6)
        {
            return [];
        }

        var radius = Math.Sqrt(SquaredRadius);
        var along = Math.Clamp((SquaredRadius - other.SquaredRadius + length * length) / (2 * length), -radius, radius);
        var across = Math.Sqrt(Math.Max(0.01, SquaredRadius - along * along));
        return [Centre + between / length * new Complex(along, across), Centre + between / length * new Complex(along, -across)];
    }
}
