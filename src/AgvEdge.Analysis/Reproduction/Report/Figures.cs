using AgvEdge.Localization;
using static System.FormattableString;

namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>The paper's figures, from our results.</summary>
internal static class Figures
{
    public static IEnumerable<Chart> Rmse(Experiments results, PaperScene scene)
    {
        var points = results.Noise.Where(point => point.Scene == scene).ToList();

        Chart Draw(string name, string axis, Func<PoseError, double> part)
        {
            Chart chart =
                new($"rmse-{scene.Name.ToLowerInvariant()}-{name}", $"{scene.Name} scene: {name}", "Range noise σ (m)", axis);
            foreach (var method in Contender.OfThePaper)
            {
                chart.With(method.Name, Pen.Of(method), points.Select(point => (point.Sigma, part(point.RmseOf(method)))));
            }

            return chart.With("Bound", Pen.Dashed, points.Select(point => (point.Sigma, part(point.Bound))));
        }

        yield return Draw("position", "RMSE (m)", error => error.Position);
        yield return Draw(
            "rotation", scene.Mode == PoseMode.Planar ? "RMSE of yaw (rad)" : "RMSE of R (Frobenius norm)",
            error => error.Rotation);
    }

    /// <summary>What is in sight does not depend on σ.</summary>
    public static Chart Ranges(WarehouseRun run) =>
        new Chart("warehouse-ranges", "Warehouse: ranges in each epoch", "Time (s)", "Ranges") { Counts = true }
            .With("All tags", Pen.Black, Over(run, epoch => epoch.RangesOfTag.Sum()))
            .With("Tag 1", Pen.Sky, Over(run, epoch => epoch.RangesOfTag[0]))
            .With("Tag 2", Pen.Blue, Over(run, epoch => epoch.RangesOfTag[1]))
            .With("Tag 3", Pen.Orange, Over(run, epoch => epoch.RangesOfTag[2]))
            .With("Needed by a tag alone", Pen.Dashed, [(0, 3), (run.Epochs[^1].Time, 3)]);

    public static Chart Completion(WarehouseRun run) =>
        new Chart(Name(run, "completion"), Title(run, "error of the completed distances"), "Time (s)", "Frobenius norm (m)")
            .With("From shortest paths", Pen.Orange, Over(run, epoch => epoch.ShortestPathError))
            .With("From the paper's bounds", Pen.Blue, Over(run, epoch => epoch.BoundsError));

    /// <summary>Cut off where the paper cuts its figures at σ = 0.1 m.</summary>
    public static IEnumerable<Chart> Errors(WarehouseRun run) =>
    [
        EachMethod(
            new(Name(run, "position"), Title(run, "position error"), "Time (s)", "Error (m)") { Top = 10 * run.Sigma },
            run,
            outcome => outcome.Errors.Select(error => error?.Position ?? double.NaN)),
        EachMethod(
            new(Name(run, "yaw"), Title(run, "yaw error"), "Time (s)", "Error (rad)") { Top = 2 * run.Sigma },
            run,
            outcome => outcome.Errors.Select(error => error?.Rotation ?? double.NaN)),
    ];

    public static Chart Iterations(WarehouseRun run) =>
        new Chart(Name(run, "iterations"), Title(run, "iterations of step 3"), "Time (s)", "Iterations") { Counts = true }
            .With("ERBL-EDMC", Pen.Blue, Over(run, epoch => epoch.Iterations))
            .With("The paper's most at σ = 0.1 m", Pen.Dashed, [(0, 6), (run.Epochs[^1].Time, 6)]);

    public static Chart Times(WarehouseRun run) => EachMethod(
        new(Name(run, "time"), Title(run, "time for each epoch"), "Time (s)", "Computation (µs)") { Logarithmic = true },
        run,
        outcome => outcome.Microseconds);

    private static Chart EachMethod(Chart chart, WarehouseRun run, Func<Outcome, IEnumerable<double>> values)
    {
        foreach (var outcome in run.Outcomes)
        {
            chart.With(outcome.Method.Name, Pen.Of(outcome.Method), run.Epochs.Select(epoch => epoch.Time).Zip(values(outcome)));
        }

        return chart;
    }

    private static IEnumerable<(double, double)> Over(WarehouseRun run, Func<EpochDetail, double> value) =>
        run.Epochs.Select(epoch => (epoch.Time, value(epoch)));

    private static string Name(WarehouseRun run, string what) => Invariant($"warehouse-{run.Sigma}-{what}");

    private static string Title(WarehouseRun run, string what) => Invariant($"Warehouse, σ = {run.Sigma} m: {what}");
}
