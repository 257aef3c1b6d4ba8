using System.CommandLine;
using AgvEdge.Analysis.Baselines;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Commands;

internal static class SolveCommand
{
    // About a second's work.
    private const int RangesWorthABar = 100_000;

    public static Command Create()
    {
        var options = new RecordingOptions();
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write the poses to this file, whole or not at all, instead of standard output.",
            HelpName = "FILE",
        };
        var command = options.CreateCommand(
            "solve",
            "Writes a recording's poses as CSV, one row an epoch, through the daemon's own localizer. "
            + "A summary goes to standard error, with the errors if there is a truth.csv.");
        command.Add(output);
        command.SetAction(parsed => Solve(options, parsed, parsed.GetValue(output)));
        return command;
    }

    private static void Solve(RecordingOptions given, ParseResult parsed, string? path)
    {
        var recording = Recording.Open(given.Folder(parsed));
        var (options, epochSeconds) = (given.Localizer(parsed, recording), given.EpochSeconds(parsed));
        var baseline = given.Baseline(parsed) is { } rival ? recording.CreateBaseline(rival, options) : null;
        Func<double, ReadOnlySpan<RangeMeasurement>, PoseEstimate> locate =
            baseline is null ? recording.CreateLocalizer(options).Locate : baseline.Locate;
        var statistics = new ErrorStatistics(options.Mode);
        using var truth = new TruthCursor(recording.Truth ?? []);
        OutputFile.Write(path, given.Inputs(parsed), output =>
        {
            var (done, total) = (0.0, (recording.Ranges as IReadOnlyCollection<RangeMeasurement>)?.Count ?? 0);
            var posesOnScreen = path is null or "-" && !Console.IsOutputRedirected;
            using var progress = (total >= RangesWorthABar || baseline is not null) && !posesOnScreen
                ? ProgressBar.OnTerminal("Solving")
                : null;
            var poses = new PoseCsvWriter(output);
            recording.Play(epochSeconds, (time, ranges) =>
            {
                var estimate = locate(time, ranges);
                poses.Write(estimate);
                statistics.Add(estimate, truth.PoseAt(estimate.Time));
                done += ranges.Length;
                progress?.Report(done / total);
            });
        });
        foreach (var line in statistics.Describe(truthGiven: recording.Truth is not null).Concat(baseline?.Describe() ?? []))
        {
            Console.Error.WriteLine(line);
        }
    }
}
