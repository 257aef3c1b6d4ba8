using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Logging;
using AgvEdge.Replaying;

namespace AgvEdge.Commands;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var capture =
            new Argument<string>("CAPTURE") { Description = "A capture file, or the folder that the daemon captured into." };
        var config = new Option<string>("--config", "-c")
        {
            Description = "Try these settings and anchors in place of the captured ones. Tags are matched by id.",
            HelpName = "FILE",
        };
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write the poses to this file, whole or not at all, instead of standard output.",
            HelpName = "FILE",
        };
        var export = new Option<string>("--export")
        {
            Description = "Also write the ranges as a recording, for solve, calibrate and survey.",
            HelpName = "DIR",
        };
        var command = new Command(
            "replay",
            "Writes a capture's poses as CSV: those that the daemon published, from the same bytes through the same code.")
        {
            capture, config, output, export,
        };
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(capture), parsed.GetValue(config), parsed.GetValue(output), parsed.GetValue(export)));
        return command;
    }

    private static void Run(string capture, string? config, string? path, string? export)
    {
        var files = Replay.FilesAt(capture);
        var instead = config is null ? null : ConfigurationReader.Load(config);
        string?[] inputs = [.. files, config, instead?.AnchorsPath];
        OutputFile.Write(path, inputs.OfType<string>(), output =>
        {
            var report = new ReplayReport(output);
            var replay = new Replay(instead, report, new ConsoleLinkLog());
            if (export is null)
            {
                replay.Play(files);
            }
            else
            {
                var layout = instead ?? Replay.CommonConfiguration(files);
                RecordingWriter.Write(export, layout.Anchors, layout.TagPoints, write =>
                {
                    report.OnRange = write;
                    replay.Play(files);
                });
            }

            foreach (var line in report.Statistics.Describe(truthGiven: false))
            {
                Console.Error.WriteLine(line);
            }
        });
    }
}
