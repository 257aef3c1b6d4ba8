using System.CommandLine;
using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Logging;
using AgvEdge.Replaying;
using AgvEdge.Uwb.Captures;

namespace AgvEdge.Commands;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("DIR") { Description = "A recording, with truth.csv if there is one; or a capture file or folder." };
        var height = NumberOption.Create(
            "--height", "M", null, -10_000, 10_000,
            "The z of the vehicle frame's origin on the site; if not given, the truth's or the capture's, else 0.");
        var marks = new Option<string>("--marks")
        {
            Description = "The truth as floor marks: a CSV of from,to,x,y,yaw, one row for each stop. Times in seconds or as UTC timestamps.",
            HelpName = "FILE",
        };
        var config = new Option<string>("--config", "-c")
        {
            Description = "For a capture: use these settings and anchors in place of the captured ones.",
            HelpName = "FILE",
        };
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write the calibration to this file, whole or not at all.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command(
            "calibrate",
            "Fits the bias of the ranges, prints the error before and after on held-back data, and points out doubtful coordinates.")
        {
            input, height, marks, config, output,
        };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(input),
            parsed.GetResult(height) is null ? null : parsed.GetValue(height),
            parsed.GetValue(marks),
            parsed.GetValue(config),
            parsed.GetRequiredValue(output)));
        return command;
    }

    private static void Run(string input, double? height, string? marks, string? config, string path)
    {
        var captured = File.Exists(input) || IsCaptureFolder(input);
        if (!captured && config is not null)
        {
            throw new InputException($"--config is for a capture, and {input} is none. Leave it out.");
        }

        CalibrationReport? report = null;
        using (var progress = new ProgressBar("calibrating"))
        {
            progress.Report(0);
            var drive = captured ? FromCapture(input, height, marks, config) : FromRecording(input, height, marks);
            string?[] inputs = [.. drive.Files, marks, config];
            OutputFile.Write(path, inputs.OfType<string>(), output =>
            {
                report = new Calibrator(drive.Anchors, drive.Tags, drive.Height, progress).Calibrate(drive.Observations.Kept);
                output.WriteLine(report.File.ToJson().TrimEnd());
            });
        }

        foreach (var line in report!.Describe())
        {
            (path == "-" ? Console.Error : Console.Out).WriteLine(line);
        }
    }

    private static bool IsCaptureFolder(string folder) =>
        Directory.Exists(folder)
        && !File.Exists(Recording.Find(folder, Recording.RangesName))
        && CaptureFolder.FilesIn(folder).Length > 0;

    private static CalibrationDrive FromRecording(string folder, double? height, string? marksPath)
    {
        var recording = Recording.Open(folder);
        var marks = marksPath is null ? null : new FloorMarks(marksPath, height ?? 0);
        using var truth = new TruthCursor(recording.Truth ?? []);
        var hasTruth = marks is not null || recording.Truth is not null;
        var observations = new Observations();
        foreach (var range in recording.Ranges)
        {
            var pose = marks is null ? truth.PoseAt(range.Time) : marks.PoseAt(range.Time);
            if (pose is not null || !hasTruth)
            {
                observations.Add(range, pose);
            }
        }

        marks?.RequireAllVisited();
        return new(recording.Anchors, recording.Tags, height, observations, Recording.Files(folder));
    }

    private static CalibrationDrive FromCapture(string capture, double? height, string? marksPath, string? config)
    {
        var files = Replay.FilesAt(capture);
        var instead = config is null ? null : ConfigurationReader.Load(config);
        var layout = instead ?? Replay.CommonConfiguration(files);
        height ??= layout.Localizer.Height;
        var sink = new Collector(marksPath is null ? null : new FloorMarks(marksPath, height.Value), new());
        new Replay(instead, sink, new ConsoleLinkLog()).Play(files);
        sink.Marks?.RequireAllVisited();
        return new(layout.Anchors, layout.TagPoints, height, sink.Observations, [.. files, instead?.AnchorsPath]);
    }

    private sealed record CalibrationDrive(
        IReadOnlyList<NamedPoint> Anchors, IReadOnlyList<NamedPoint> Tags, double? Height, Observations Observations,
        IEnumerable<string?> Files);

    private sealed record Collector(FloorMarks? Marks, Observations Observations) : IReplaySink
    {
        public void OnPose(in SolvedEpoch epoch, in ReplayStamp stamp)
        {
            var pose = epoch.Ranges.IsEmpty ? null : Marks?.PoseAt(epoch.Estimate.Time + stamp.Shift, stamp.Utc);
            foreach (var range in pose is not null || Marks is null ? epoch.Ranges : [])
            {
                Observations.Add(range with { Time = range.Time + stamp.Shift }, pose);
            }
        }
    }
}
