using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Distances stay the same when a site is shifted, turned or mirrored. The known anchors must rule that out.</summary>
internal static class Datum
{
    /// <exception cref="InputException">They do not.</exception>
    public static void Check(IReadOnlyList<PlannedAnchor> anchors, Func<int, bool> measured, double sigma)
    {
        if (anchors.All(anchor => anchor.Known))
        {
            throw new InputException(
                "Every anchor is known, which leaves none to find. Name only the surveyed ones with --known.");
        }

        var used = anchors.Where((anchor, index) => anchor.Place is not null && measured(index)).ToList();
        var known = used.FindAll(anchor => anchor.Known);
        if (known.Count < 2)
        {
            throw new InputException(
                "Fewer than two known anchors have measurements, so the site could be shifted or turned. Survey three that are "
                + "far apart and not in a line, and name them with --known or in a column 'known'.");
        }

        var (first, second) = known.SelectMany(_ => known, (a, b) => (A: a.Place!.Value, B: b.Place!.Value))
            .MaxBy(pair => (pair.A - pair.B).Magnitude);
        var along = Complex.FromPolarCoordinates(1, (second - first).Phase);
        if (!used.Exists(anchor =>
            Math.Abs(((anchor.Place!.Value - first) / along).Imaginary) > (anchor.Known ? 5 * sigma : AnchorFix.RoughMargin)))
        {
            throw new InputException(
                $"The known anchors {string.Join(", ", known.Select(anchor => anchor.Name))} lie on one line, which leaves the "
                + $"site's mirror image open. Survey an anchor well off that line, or give the rough x and y of one over {AnchorFix.RoughMargin} m from it.");
        }
    }
}
