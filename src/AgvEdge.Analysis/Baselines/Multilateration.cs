using AgvEdge.Localization;

namespace AgvEdge.Analysis.Baselines;

/// <summary>One tag from its own ranges: a linear solution, refined to the least-squares one.</summary>
internal static class Multilateration
{
    /// <summary>How much better, in σ², a place above the anchors must fit than its mirror image below them.</summary>
    public const double AbovePenalty = 9;

    /// <summary>Anchors within this many metres of a line or a plane lie in it.</summary>
    private const double Flat = 1e-3;

    /// <summary>Null if the links, all of one tag, are too few or fit more than one place.</summary>
    public static Point3? Locate(Link[] links, int dimensions, double sigma)
    {
        if (links.Length <= dimensions)
        {
            return null;
        }

        var anchors = Array.ConvertAll(links, link => link.Anchor);
        var axes = Coordinates.Axes(anchors, dimensions);
        var (normal, thickness) = axes[0];

        // Only a ceiling tells the two mirror images apart: the vehicle is below it.
        if (axes[1].Spread < Flat || (thickness < Flat && normal.Z < 0.5))
        {
            return null;
        }

        var centre = PrincipalAxes.CentreOf(anchors) is var mean && dimensions == 2 ? mean with { Z = links[0].Tag.Z } : mean;
        List<Point3> starts = [];
        if (thickness >= Flat && SolveLinear(links, centre, axes, dimensions) is { } whole)
        {
            starts.Add(centre + whole.Offset);
        }

        if (thickness < 0.2 * axes[^1].Spread && SolveLinear(links, centre, axes.AsSpan(1), dimensions) is { } along)
        {
            var across = Math.Sqrt(Math.Max(along.Square - along.Offset.Dot(along.Offset), sigma * sigma)) * normal;
            starts.AddRange(centre + along.Offset - across, centre + along.Offset + across);
        }

        var penalty = normal.Z < 0.5 ? 0 : AbovePenalty * sigma * sigma;
        return starts.Count == 0
            ? null
            : starts.Select(start => Refine(links, start, dimensions))
                .MinBy(place => Cost(links, place) + ((place - centre).Dot(normal) > 0 ? penalty : 0));
    }

    /// <summary>δ² − ‖q‖² = ‖p‖² − 2qᵀp, with ‖p‖² as one more unknown and p along the given axes.</summary>
    private static (Point3 Offset, double Square)? SolveLinear(
        Link[] links, Point3 centre, ReadOnlySpan<(Point3 Direction, double Spread)> axes, int dimensions)
    {
        var n = axes.Length + 1;
        Span<double> matrix = stackalloc double[n * n], solution = stackalloc double[n], row = stackalloc double[n];
        foreach (var link in links)
        {
            var anchor = (link.Anchor - centre).Within(dimensions);
            for (var i = 0; i < axes.Length; i++)
            {
                row[i] = -2 * anchor.Dot(axes[i].Direction) / link.Divisor;
            }

            row[^1] = 1 / link.Divisor;
            Coordinates.AddEquation(matrix, solution, row, (link.Squared(dimensions) - anchor.Dot(anchor)) / link.Divisor);
        }

        if (!PositiveDefinite.TrySolve(matrix, n, solution))
        {
            return null;
        }

        Point3 offset = default;
        for (var i = 0; i < axes.Length; i++)
        {
            offset += solution[i] * axes[i].Direction;
        }

        return (offset, solution[^1]);
    }

    /// <summary>Gauss-Newton, with each step halved until it lowers the cost.</summary>
    private static Point3 Refine(Link[] links, Point3 place, int dimensions)
    {
        for (var round = 0; round < 20; round++)
        {
            var (step, cost) = (Step(links, place, dimensions), Cost(links, place));
            while (step.Length > 1e-6 && !(Cost(links, place + step) < cost))
            {
                step = 0.5 * step;
            }

            place += step;
            if (step.Length <= 1e-6)
            {
                break;
            }
        }

        return place;
    }

    private static Point3 Step(Link[] links, Point3 place, int dimensions)
    {
        Span<double> matrix = stackalloc double[dimensions * dimensions], step = [0, 0, 0];
        foreach (var link in links)
        {
            var offset = place - link.Anchor;
            var sight = 1 / Math.Max(offset.Length, 1e-12) * offset;
            ReadOnlySpan<double> row = [sight.X, sight.Y, sight.Z];
            Coordinates.AddEquation(matrix, step, row[..dimensions], link.Metres - offset.Length);
        }

        return PositiveDefinite.TrySolve(matrix, dimensions, step[..dimensions])
            && new Point3(step[0], step[1], step[2]) is { IsFinite: true } finite ? finite : default;
    }

    private static double Cost(Link[] links, Point3 place)
    {
        var cost = 0.0;
        foreach (var link in links)
        {
            var residual = link.Metres - (place - link.Anchor).Length;
            cost += residual * residual;
        }

        return cost;
    }
}
