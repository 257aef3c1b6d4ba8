using System.Runtime.InteropServices;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Planning;

/// <summary>What the floor would lose with one anchor.</summary>
/// <param name="Area">The square metres that could no longer be vouched for.</param>
/// <param name="AddedError">The growth of the position error, summed over the cells that still could.</param>
internal readonly record struct AnchorLoss(int Anchor, double Area, double AddedError);

/// <summary>The forecast for each cell of the floor, at its worst heading.</summary>
/// <param name="Cells">Null where the vehicle fits at no heading.</param>
/// <param name="Losses">The gravest first.</param>
internal sealed record CoverageMap(
    SitePlan Plan, FloorGrid Grid, IReadOnlyList<Forecast?> Cells, IReadOnlyList<AnchorLoss> Losses)
{
    public const int Headings = 16;

    /// <summary>The cells where the vehicle fits.</summary>
    public IEnumerable<Forecast> Floor => Cells.OfType<Forecast>();

    /// <summary>Null if no loss makes a difference, as when nothing can be vouched for as it is.</summary>
    public AnchorLoss? WorstLoss => Losses[0] is { Area: > 0 } or { AddedError: > 0 } ? Losses[0] : null;

    public static CoverageMap Compute(SitePlan plan, FloorGrid grid, IProgress<double>? progress = null)
    {
        // Whole numbers add up to the same in any order, so the threads leave no trace in the result.
        const double Micrometres = 1e6;
        var cells = new Forecast?[grid.Count];
        var (lost, added, done) = (new int[plan.Anchors.Count], new long[plan.Anchors.Count], 0);
        Parallel.For(0, cells.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, cell =>
        {
            var (x, y) = grid.Centre(cell);
            Dictionary<int, Forecast> without = [];
            cells[cell] = At(plan, x, y, without);
            if (cells[cell] is { Weakness: Weakness.None } whole)
            {
                foreach (var (anchor, rest) in without)
                {
                    if (rest.Weakness == Weakness.None)
                    {
                        Interlocked.Add(ref added[anchor], (long)(Micrometres * Math.Max(rest.Position - whole.Position, 0)));
                    }
                    else
                    {
                        Interlocked.Increment(ref lost[anchor]);
                    }
                }
            }

            progress?.Report((double)Interlocked.Increment(ref done) / cells.Length);
        });
        var losses =
            lost.Select((count, anchor) => new AnchorLoss(anchor, count * grid.Step * grid.Step, added[anchor] / Micrometres));
        return new(plan, grid, cells, [.. losses.OrderByDescending(loss => (loss.Area, loss.AddedError))]);
    }

    /// <param name="without">
    /// Gets the forecast without each anchor that is heard. Complete only for a place with no weakness.
    /// </param>
    private static Forecast? At(SitePlan plan, double x, double y, Dictionary<int, Forecast> without)
    {
        var sightlines = new Sightlines(plan, x, y);
        List<Sightline> lines = [], rest = [];
        Forecast? worst = null;
        for (var turn = 0; turn < Headings; turn++)
        {
            var heading = Rotation.FromEuler(0, 0, Math.Tau * turn / Headings);
            if (!sightlines.Fits(heading))
            {
                continue;
            }

            sightlines.Collect(heading, lines);
            var all = CollectionsMarshal.AsSpan(lines);
            worst = Forecast.Of(all, plan.Options).Worst(worst ?? default);
            for (int start = 0, end = 0; start < all.Length && worst.Value.Weakness == Weakness.None; start = end)
            {
                var anchor = all[start].AnchorIndex;
                while (end < all.Length && all[end].AnchorIndex == anchor)
                {
                    end++;
                }

                if (without.GetValueOrDefault(anchor) is { Weakness: Weakness.None } soFar)
                {
                    rest.Clear();
                    rest.AddRange(all[..start]);
                    rest.AddRange(all[end..]);
                    without[anchor] = Forecast.Of(CollectionsMarshal.AsSpan(rest), plan.Options).Worst(soFar);
                }
            }
        }

        return worst;
    }
}
