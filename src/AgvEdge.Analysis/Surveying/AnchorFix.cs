using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Where one anchor's measurements put it, and another place that they allow, if there is one.</summary>
internal sealed record AnchorFix(Complex Place, Complex? Rival)
{
    /// <summary>A rough position decides between two places if it is this much nearer to one, in metres.</summary>
    public const double RoughMargin = 2;

    private const int MaxCircles = 500;

    /// <summary>Null if nothing crosses. The anchor keeps its present place unless another is plainly better.</summary>
    public static AnchorFix? Find(Circle[] all, Complex? present, Complex? rough, Loss loss)
    {
        var count = Math.Min(all.Length, MaxCircles);
        Circle[] circles = [.. Enumerable.Range(0, count).Select(index => all[(long)index * all.Length / count])];
        var minima = PlaceSearch.Minima(circles, loss);
        if (minima.Count == 0)
        {
            return null;
        }

        // Lasting bias grows a false place's advantage with the number of ranges, so the margin must grow too.
        var limit = minima[0].Cost + Math.Max(3, 0.1 * count);
        var places = minima.Where(minimum => minimum.Cost < limit).Select(minimum => minimum.Place).ToList();
        if (present is { } held && PlaceSearch.Cost(circles, held, loss) < limit)
        {
            places.Insert(0, held);
        }

        if (rough is { } hint)
        {
            var nearest = places.Min(place => (place - hint).Magnitude);
            places.RemoveAll(place => (place - hint).Magnitude > nearest + RoughMargin);
        }

        return new(
            places[0], places.Cast<Complex?>().FirstOrDefault(place => (place!.Value - places[0]).Magnitude > 10 * loss.Scale));
    }
}
