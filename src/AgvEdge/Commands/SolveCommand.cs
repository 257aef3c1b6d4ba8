using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Commands;

internal static class SolveCommand
{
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
        command.SetAction(parsed =>
            Solve(options.Folder(parsed), options.Localizer(parsed), options.EpochSeconds(parsed), parsed.GetValue(output)));
        return command;
    }

    private static void Solve(string folder, LocalizerOptions options, double epochSeconds, string? path)
    {
        var recording = Recording.Open(folder);
        var statistics = new ErrorStatistics(options.Mode);
        using var truth = new TruthCursor(recording.Truth ?? []);
        OutputFile.Write(path, Recording.Files(folder), output =>
        {
            var poses = new PoseCsvWriter(output);
            recording.Solve(options, epochSeconds, estimate =>
            {
                poses.Write(estimate);
                statistics.Add(estimate, truth.PoseAt(estimate.Time));
            });
        });
        foreach (var line in statistics.Describe(truthGiven: recording.Truth is not null))
        {
            Console.Error.WriteLine(line);
        }
    }
}
