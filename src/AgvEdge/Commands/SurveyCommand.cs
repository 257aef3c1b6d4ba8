using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Surveying;

namespace AgvEdge.Commands;

internal sealed class SurveyCommand
{
    private static readonly SurveyOptions Defaults = new();

    private readonly Argument<string?> folder = new("DIR")
    {
        Description = "A drive: a folder with anchors.csv, tags.csv and ranges.csv. Every anchor needs its z; "
            + "its x and y are surveyed, rough or empty.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> known = new("--known")
    {
        Description = "The surveyed anchors, which stay put, like A1,A3,A4; else those with yes in the anchors' column 'known'.",
        HelpName = "IDS",
    };

    private readonly Option<string> distances =
        FileOption("--distances", "Distances between anchors (from,to,distance), instead of a drive.");
    private readonly Option<string> anchors =
        FileOption("--anchors", "The anchors (id,x,y,z), instead of the drive's anchors.csv.");

    private readonly Option<string> output = FileOption(
        "--out", "Write the anchors to this file, whole or not at all, instead of standard output.", "-o");

    private readonly Option<double> height = NumberOption.Create(
        "--height", "M", Defaults.Height, -10_000, 10_000, "The z of the vehicle frame's origin on the site.");

    private readonly Option<double> sigma = NumberOption.Create(
        "--sigma", "M", Defaults.Sigma, 0.001, 10, "The standard deviation of a range or distance.");

    private readonly Option<double> lastingBias = NumberOption.Create(
        "--lasting-bias", "M", null, 0, 10,
        "How much of a drive's range error averaging does not remove; half of --sigma if not given.");

    private readonly Option<double> epoch = NumberOption.Create(
        "--epoch", "S", Defaults.EpochSeconds, 0.001, 100, "The longest that an epoch stays open; about the tags' period.");

    private readonly Option<double> maxUncertainty = NumberOption.Create(
        "--max-uncertainty", "M", Defaults.MaxUncertainty, 0.001, 10, "Refuse if an anchor is more uncertain than this.");

    private readonly Option<bool> fitOffset = new("--fit-offset")
    {
        Description = "Also estimate a length by which all ranges are too long, as those of uncalibrated radios are.",
    };

    public static Command Create() => new SurveyCommand().Build();

    private static Option<string> FileOption(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };

    private Command Build()
    {
        var command = new Command(
            "survey", "Finds the anchors' x and y from a drive or from distances between them, given a few surveyed ones.")
        {
            folder, known, distances, anchors, output, height, sigma, lastingBias, epoch, maxUncertainty, fitOffset,
        };
        command.SetAction(parsed =>
        {
            var (result, inputs) = Run(parsed);
            OutputFile.Write(parsed.GetValue(output), inputs, result.Write);
            foreach (var note in result.Notes)
            {
                Console.Error.WriteLine(note);
            }
        });
        return command;
    }

    private (SurveyResult Result, string[] Inputs) Run(ParseResult parsed)
    {
        var options = new SurveyOptions
        {
            Height = parsed.GetValue(height),
            Sigma = parsed.GetValue(sigma),
            LastingBias = parsed.GetResult(lastingBias) is null ? null : parsed.GetValue(lastingBias),
            EpochSeconds = parsed.GetValue(epoch),
            MaxUncertainty = parsed.GetValue(maxUncertainty),
            FitOffset = parsed.GetValue(fitOffset),
        };
        var ids = string.Join(',', parsed.GetValue(known) ?? [])
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        using var progress = new ProgressBar("Surveying");
        switch (parsed.GetValue(folder), parsed.GetValue(distances), parsed.GetValue(anchors))
        {
            case ({ } drive, null, var list):
                Recording.RequireFolder(drive);
                var files = Recording.Files(drive).ToArray();
                list ??= files[0];
                return (Survey.OfDrive(list, files[1], files[2], ids, options, progress), [list, .. files]);
            case (null, { } table, { } list):
                return (Survey.OfDistances(list, table, ids, options, progress), [list, table]);
            default:
                throw new InputException(
                    "Name either a drive's folder, or both --distances and --anchors. See 'agv-edge survey --help'.");
        }
    }
}
