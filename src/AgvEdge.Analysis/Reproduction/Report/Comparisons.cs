using static System.FormattableString;

namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>Our results beside the numbers that the paper prints, which are quoted as text.</summary>
internal static class Comparisons
{
    private static readonly Dictionary<(string Scene, string Method), string> PrintedMilliseconds = new()
    {
        [("2D", "DAC")] = "1.2",
        [("2D", "SDR")] = "404.2",
        [("2D", "ERBL-EDMC")] = "6.3",
        [("3D", "DAC")] = "1.5",
        [("3D", "SDR")] = "494.2",
        [("3D", "ERBL-EDMC")] = "15.8",
    };

    /// <summary>Mean, worst and least position error, then the same of yaw.</summary>
    private static readonly Dictionary<(double Sigma, string Method), string[]> PrintedErrors = new()
    {
        [(0.1, "DAC")] = ["0.465", "4.122", "0.008", "0.317", "3.250", "0.00079"],
        [(0.1, "SDR")] = ["0.094", "0.558", "0.005", "0.029", "0.123", "0.000071"],
        [(0.1, "ERBL-EDMC")] = ["0.086", "0.366", "0.002", "0.028", "0.096", "0.000017"],
        [(0.3, "ERBL-EDMC")] = ["", "under 0.7", "", "", "under 0.3", ""],
    };

    public static Table Rmse(Experiments results) => new(
        ["Scene", "σ (m)", "Method", "Position (m)", "× bound", "Rotation", "× bound", "Runs without a pose"],
        from point in results.Noise
        where point.Sigma is 0.1 or 1
        from each in point.Methods
        orderby point.Scene.Name
        select new object[]
        {
            point.Scene.Name, Invariant($"{point.Sigma}"), each.Method.Name, each.Rmse.Position,
            each.Rmse.Position / point.Bound.Position,
            each.Rmse.Rotation, each.Rmse.Rotation / point.Bound.Rotation, each.Lost,
        });

    public static Table RunTimes(Experiments results) => new(
        ["Scene", "Method", "Paper (ms)", "Ours (ms)"],
        results.RunTimes.Select(time => new object[]
        {
            time.Scene.Name, time.Method.Name, PrintedMilliseconds[(time.Scene.Name, time.Method.Name)], time.Microseconds / 1000,
        }));

    public static Table Availability(WarehouseRun run) => new(
        ["", "Paper", "Ours"],
        [
            ["Epochs that the method can solve (%)", "100", 100.0 * run.Epochs.Count(epoch => epoch.Available) / run.Epochs.Count],
            ["Fewest ranges in an epoch", "8", run.Epochs.Min(epoch => epoch.RangesOfTag.Sum())],
            [
                "Epochs in which tag 1 / 2 / 3 has under three ranges", "12 / 3 / 102",
                string.Join(" / ", Enumerable.Range(0, 3).Select(tag => run.Epochs.Count(epoch => epoch.RangesOfTag[tag] < 3))),
            ],
        ]);

    public static Table Steps(Experiments results)
    {
        object[] Row(string name, string printed, Func<IReadOnlyList<EpochDetail>, object> value) =>
            [name, printed, .. results.Drives.Select(run => value(run.Epochs))];

        return new(
            ["", "Paper, σ = 0.1 m", .. results.Drives.Select(run => Invariant($"Ours, σ = {run.Sigma} m"))],
            [
                Row(
                    "Completion from the paper's bounds: mean error (m)", "",
                    epochs => epochs.Average(epoch => epoch.BoundsError)),
                Row(
                    "Completion from the paper's bounds: worst error (m)", "under 2",
                    epochs => epochs.Max(epoch => epoch.BoundsError)),
                Row(
                    "Completion from shortest paths: mean error (m)", "",
                    epochs => epochs.Average(epoch => epoch.ShortestPathError)),
                Row(
                    "Completion from shortest paths: worst error (m)", "over 10",
                    epochs => epochs.Max(epoch => epoch.ShortestPathError)),
                Row("Iterations of step 3: mean", "", epochs => epochs.Average(epoch => epoch.Iterations)),
                Row("Iterations of step 3: most", "6", epochs => epochs.Max(epoch => epoch.Iterations)),
            ]);
    }

    public static Table Errors(WarehouseRun run) => new(
        ["Method", "Source", "Poses", "Position: mean (m)", "worst", "least", "Yaw: mean (rad)", "worst", "least"],
        run.Outcomes.SelectMany(outcome => ErrorRows(run.Sigma, outcome)));

    public static Table GlobalMinima(Experiments results) => new(
        ["Scene", "σ (m)", "Epochs", "Steps 1 to 3 (%)", "Step 3 from the centre, with second tries (%)", "Once from the centre (%)", "Once from a random pose (%)"],
        results.GlobalMinima.Select(rate => new object[]
        {
            rate.Scene, Invariant($"{rate.Sigma}"), rate.Epochs, 100 * rate.ThreeSteps, 100 * rate.CentreRetried,
            100 * rate.Centre, 100 * rate.Anywhere,
        }));

    private static IEnumerable<object[]> ErrorRows(double sigma, Outcome outcome)
    {
        object[] Summary(Func<PoseError, double> part) =>
            outcome.Solved.Select(part).ToList() is [_, ..] values
                ? [values.Average(), values.Max(), values.Min()]
                : ["", "", ""];

        if (PrintedErrors.TryGetValue((sigma, outcome.Method.Name), out var printed))
        {
            yield return [outcome.Method.Name, "paper", "", .. printed];
        }

        yield return [outcome.Method.Name, "ours", outcome.Solved.Count(), .. Summary(error => error.Position), .. Summary(error => error.Rotation)];
    }
}
