using System.Numerics;
using static System.FormattableString;

namespace AgvEdge.Analysis.Surveying;

/// <summary>How well one anchor's measurements bear out the place that the adjustment gave it.</summary>
internal sealed class Evidence(PlannedAnchor anchor, Complex? place, Circle[] circles, Loss loss)
{
    // Further than a floor plan is misread, in metres.
    private const double FarFromRough = 3;

    private readonly int agreeing = place is { } found
        ? circles.Count(circle => loss.Weight(circle.Residual(found, out _)) > 0.5)
        : 0;

    private string Agreement => $"only {agreeing} of its {circles.Length} measurements fit";

    /// <summary>Why the place cannot be vouched for, and what to do; null if it can.</summary>
    public string? Objection(double uncertainty, double maxUncertainty, string cure)
    {
        if (2 * agreeing < circles.Length && place is not null)
        {
            return $"Anchor {anchor.Name} is contradicted: {Agreement}. Check the known anchors' coordinates, the heights and "
                + "--sigma, and try --fit-offset; if those are right, measure again with a clear line of sight.";
        }

        if (anchor.Known)
        {
            return null;
        }

        var other = anchor.Place is null ? "give its rough x and y" : "survey it";
        var fix = AnchorFix.Find(circles, place, anchor.Place, loss);
        if (fix is null || (place is null && fix.Rival is null))
        {
            return $"Anchor {anchor.Name} is left open: too little ties it to anchors that have a place. {cure}, or {other}.";
        }

        if (place is not null && !(uncertainty <= maxUncertainty))
        {
            var amount = uncertainty < 100 ? Invariant($"{uncertainty:F2} m") : "any amount";
            return Invariant(
                $"Anchor {anchor.Name} is left open: it is uncertain by {amount}, and --max-uncertainty is {maxUncertainty} m. ")
                + $"{cure}, or survey it or an anchor near it.";
        }

        var taken = place ?? fix.Place;
        return (fix.Rival ?? ((fix.Place - taken).Magnitude > maxUncertainty ? fix.Place : (Complex?)null)) is { } rival
            ? $"Anchor {anchor.Name} is left open: both {Spell(taken)} and {Spell(rival)} fit, as a mirror image would. {cure}, or {other}."
            : null;
    }

    public IEnumerable<string> Warnings()
    {
        if (agreeing < 0.75 * circles.Length)
        {
            yield return $"Warning: anchor {anchor.Name}: {Agreement}. Check its {(anchor.Known ? "coordinates" : "height")} and its line of sight.";
        }

        if (!anchor.Known && agreeing < 3)
        {
            yield return $"Warning: anchor {anchor.Name} rests on two measurements, so a wrong one would not show. Measure a third.";
        }

        if ((place - anchor.Place)?.Magnitude is > FarFromRough and var metres)
        {
            yield return Invariant($"Warning: anchor {anchor.Name} is {metres:F1} m from its rough position. Check its id.");
        }
    }

    private static string Spell(Complex point) => Invariant($"({point.Real:F1}, {point.Imaginary:F1})");
}
