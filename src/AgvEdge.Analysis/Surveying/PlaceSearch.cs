using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Finds the places that lie on most of some circles.</summary>
internal static class PlaceSearch
{
    private const int Iterations = 15;

    /// <summary>
    /// The cheapest crossings of up to <paramref name="pairs"/> pairs, no two nearer than <paramref name="apart"/>.
    /// </summary>
    public static List<Complex> Starts(Circle[] circles, Loss loss, int pairs, int count, double apart)
    {
        List<Complex> starts = [];
        var crossings = Pairs(circles.Length, pairs).SelectMany(pair => circles[pair.First].Crossings(circles[pair.Second]));
        foreach (var place in crossings.OrderBy(place => Cost(circles, place, loss)))
        {
            if (starts.Count < count && starts.TrueForAll(other => (other - place).Magnitude > apart))
            {
                starts.Add(place);
            }
        }

        return starts;
    }

    /// <summary>Local minima of the cost, cheapest first. One may be listed more than once.</summary>
    public static List<(Complex Place, double Cost)> Minima(Circle[] circles, Loss loss) =>
    [
        .. from start in Starts(circles, loss, pairs: 120, count: 16, apart: 10 * loss.Scale)
           let place = Refine(circles, start, loss)
           let cost = Cost(circles, place, loss)
           orderby cost
           select (place, cost),
    ];

    public static double Cost(Circle[] circles, Complex place, Loss loss)
    {
        var cost = 0.0;
        foreach (var circle in circles)
        {
            cost += loss.Cost(circle.Residual(place, out _));
        }

        return cost;
    }

    private static IEnumerable<(int First, int Second)> Pairs(int count, int most)
    {
        var random = new Random(1);
        return (long)count * (count - 1) / 2 <= most
            ? Enumerable.Range(0, count).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second)))
            : Enumerable.Range(0, most).Select(_ => (random.Next(count), random.Next(count)));
    }

    private static Complex Refine(Circle[] circles, Complex place, Loss loss)
    {
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var normals = new SmallNormals(damping: 0.01);
            foreach (var circle in circles)
            {
                var residual = circle.Residual(place, out var slope);
                normals.Add(new(slope.Real, slope.Imaginary, 0), loss.Weight(residual), residual);
            }

            var step = normals.Step();
            place += new Complex(step.X, step.Y);
            if (step.Length < loss.Scale / 100)
            {
                break;
            }
        }

        return place;
    }
}
