using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Evaluation;

namespace AgvEdge.Analysis.Planning;

/// <summary>A coverage map in words.</summary>
internal static class CoverageSummary
{
    public static IEnumerable<string> Lines(CoverageMap map)
    {
        var (floor, step) = (map.Floor.ToList(), map.Grid.Step);
        yield return $"Floor: {floor.Count * step * step:0.#} m² where the vehicle fits, in cells of {step} m, "
            + $"each at the worst of {CoverageMap.Headings} headings.";
        foreach (var weakness in Enum.GetValues<Weakness>()
            .Where(kind => kind == Weakness.None || floor.Exists(cell => cell.Weakness == kind)))
        {
            yield return $"  {Share(map, weakness)}";
        }

        Distribution position = new(), heading = new();
        foreach (var cell in floor.Where(cell => cell.Weakness == Weakness.None))
        {
            position.Add(cell.Position);
            heading.Add(double.RadiansToDegrees(cell.Heading));
        }

        if (position.Count > 0)
        {
            yield return $"Expected error where vouched for: median {position.Median:F3} m and {heading.Median:F1}°, "
                + $"worst {position.Worst:F3} m and {heading.Worst:F1}°.";
        }

        yield return WorstLoss(map);
    }

    public static string Share(CoverageMap map, Weakness weakness)
    {
        var name = weakness switch
        {
            Weakness.None => "vouched for",
            Weakness.BlockedRange => "a blocked range could go unnoticed",
            Weakness.MirrorImage => "a mirror image fits too",
            Weakness.OverLimits => "bounds over the alert limits",
            _ => "too few spare ranges",
        };

        // Rounding must not make a small gap look like none.
        var share = 100.0 * map.Floor.Count(cell => cell.Weakness == weakness) / map.Floor.Count();
        return $"{name}: {(share is > 0 and < 100 ? Math.Clamp(share, 0.1, 99.9) : share):F1} %";
    }

    public static string WorstLoss(CoverageMap map) => map.WorstLoss switch
    {
        null => "No anchor is named as the worst to lose: no place that is vouched for depends on one.",
        { Area: > 0 } loss =>
            $"Losing anchor {Name(map, loss)} would hurt most: {loss.Area:0.##} m² more could not be vouched for.",
        { } loss => $"No single anchor's loss leaves a gap. Losing anchor {Name(map, loss)} would add most to the error.",
    };

    private static string Name(CoverageMap map, AnchorLoss loss) => UserText.Quote(map.Plan.Anchors[loss.Anchor].Id);
}
