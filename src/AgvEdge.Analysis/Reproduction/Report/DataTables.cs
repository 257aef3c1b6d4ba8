namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>Every result as CSV. Times have files of their own, so that a seed gives all the others byte for byte.</summary>
internal static class DataTables
{
    public static IEnumerable<(string File, Table Table)> Of(Experiments results)
    {
        yield return ("rmse.csv", new(
            ["scene", "sigma_m", "method", "position_m", "rotation", "lost", "position_bound_m", "rotation_bound"],
            from point in results.Noise
            from each in point.Methods
            orderby point.Scene.Name
            select Row(
                point.Scene.Name, point.Sigma, each.Method.Name, each.Rmse.Position, each.Rmse.Rotation, each.Lost,
                point.Bound.Position, point.Bound.Rotation)));

        yield return ("global-minimum.csv", new(
            ["scene", "sigma_m", "epochs", "three_steps", "from_centre_retried", "from_centre", "from_random_pose"],
            results.GlobalMinima.Select(rate =>
                Row(rate.Scene, rate.Sigma, rate.Epochs, rate.ThreeSteps, rate.CentreRetried, rate.Centre, rate.Anywhere))));

        yield return ("run-times.csv", new(
            ["scene", "method", "microseconds"],
            results.RunTimes.Select(time => Row(time.Scene.Name, time.Method.Name, time.Microseconds))));

        yield return ("warehouse-epochs.csv", new(
            ["sigma_m", "time_s", "ranges_tag_1", "ranges_tag_2", "ranges_tag_3", "available", "bounds_error_m", "shortest_path_error_m", "iterations"],
            from run in results.Drives
            from epoch in run.Epochs
            select Row(
                run.Sigma, (int)epoch.Time, epoch.RangesOfTag[0], epoch.RangesOfTag[1], epoch.RangesOfTag[2],
                epoch.Available ? 1 : 0,
                epoch.BoundsError, epoch.ShortestPathError, epoch.Iterations)));

        yield return ("warehouse-errors.csv", EachPose(
            results, ["position_m", "yaw_rad"],
            (outcome, index) => [outcome.Errors[index]?.Position, outcome.Errors[index]?.Rotation]));

        yield return ("warehouse-times.csv", EachPose(results, ["microseconds"], (outcome, index) => [outcome.Microseconds[index]]));
    }

    private static Table EachPose(Experiments results, string[] columns, Func<Outcome, int, object?[]> cells) => new(
        ["sigma_m", "method", "time_s", .. columns],
        from run in results.Drives
        from outcome in run.Outcomes
        from epoch in run.Epochs.Index()
        select Row([run.Sigma, outcome.Method.Name, (int)epoch.Item.Time, .. cells(outcome, epoch.Index)]));

    private static object?[] Row(params object?[] cells) => cells;
}
