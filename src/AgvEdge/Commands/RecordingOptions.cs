using System.CommandLine;
using AgvEdge.Analysis.Baselines;
using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Logging;

namespace AgvEdge.Commands;

/// <summary>What <c>solve</c> and <c>bench</c> share: a recording, and how to localize it.</summary>
internal sealed class RecordingOptions
{
    private static readonly LocalizerOptions Defaults = new();

    private readonly Argument<string> folder = new("DIR")
    {
        Description = "A recording: a folder with anchors.csv and tags.csv (id,x,y,z), ranges.csv (time,tag,anchor,range) "
            + "and, if known, truth.csv (time,x,y,z,roll,pitch,yaw). Metres, seconds and radians.",
    };

    private readonly Option<string> mode = Choice(
        "--mode", "Solve for x, y and yaw of a level vehicle, or for all six.", "planar", "spatial");

    private readonly Option<double> height = NumberOption.Create(
        "--height", "M", Defaults.Height, -10_000, 10_000, "In planar mode, the z of the vehicle frame's origin on the site.");

    private readonly Option<double> sigma = NumberOption.Create(
        "--sigma", "M", null, 1e-6, 1000, "The standard deviation of a range; the calibration's if not given, or else 0.1.");

    private readonly Option<string> calibration = new("--calibration")
    {
        Description = "Correct the ranges by this file from `calibrate`.",
        HelpName = "FILE",
    };

    private readonly Option<double> epoch = NumberOption.Create(
        "--epoch", "S", 0.1, 0.001, 100, "The longest that an epoch stays open; about the tags' period.");

    private readonly Option<bool> snapshot = new("--snapshot") { Description = "Solve each epoch alone, with no memory." };

    private readonly Option<bool> plain = new("--plain")
    {
        Description = "Solve each epoch alone by the paper's three steps, with no checks: whatever is solved is ok.",
    };

    private readonly Option<string> method = Choice(
        "--method", "The daemon's method, or one of the two that its paper compares it with, which imply --plain.", "erbl-edmc",
        "dac", "sdr");

    private readonly Option<string> drive = Choice(
        "--drive", "Whether the vehicle can move sideways (omni) or not (wheeled).", "omni", "wheeled");

    private readonly Option<double> alertLimit = NumberOption.Create(
        "--alert-limit", "M", Defaults.AlertLimit, 0.01, 1000, "No pose is ok whose horizontal bound is above this, in metres.");

    private readonly Option<double> yawAlertLimit = NumberOption.Create(
        "--yaw-alert-limit", "RAD", Defaults.YawAlertLimit, 0.001, 3.2,
        "No pose is ok whose heading bound is above this, in radians.");

    private readonly Option<double> maxCoast = NumberOption.Create(
        "--max-coast", "S", Defaults.MaxCoast, 0, 10, "The longest gap in the ranges that a track coasts through, in seconds.");

    private readonly Option<double> lastingBias = NumberOption.Create(
        "--lasting-bias", "M", null, 0, 10,
        "The standard deviation of the part of a range's error that averaging does not remove; the calibration's if not given, or else half of --sigma.");

    public Command CreateCommand(string name, string description) =>
        new(name, description)
        {
            folder, mode, height, sigma, epoch, snapshot, plain, method, drive, calibration, alertLimit, yawAlertLimit, maxCoast,
            lastingBias,
        };

    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(folder);

    public double EpochSeconds(ParseResult parsed) => parsed.GetValue(epoch);

    /// <summary>Null for the daemon's own method.</summary>
    public Baseline? Baseline(ParseResult parsed) =>
        Enum.TryParse<Baseline>(parsed.GetValue(method), ignoreCase: true, out var baseline) ? baseline : null;

    /// <summary>The files that an output must not replace.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) =>
        Recording.Files(Folder(parsed)).Append(parsed.GetValue(calibration)).OfType<string>();

    public LocalizerOptions Localizer(ParseResult parsed, Recording recording)
    {
        var options = Uncalibrated(parsed);
        if (Layout.HeightMistake(recording.Anchors, options) is { } mistake)
        {
            throw new InputException($"{Recording.Find(Folder(parsed), Recording.AnchorsName)}: {mistake}");
        }

        if (parsed.GetValue(calibration) is not { } path)
        {
            return options;
        }

        List<string> warnings = [];
        var calibrated = new CalibrationReader(path).Parse(UserText.Read(path))
            .Apply(options, recording.Anchors, recording.Tags, keepSigma: parsed.GetResult(sigma) is not null, warnings);
        warnings.ForEach(warning => new ConsoleLinkLog().Warn($"{path}: {warning}"));
        return calibrated;
    }

    private LocalizerOptions Uncalibrated(ParseResult parsed) => new()
    {
        Mode = Enum.Parse<PoseMode>(parsed.GetRequiredValue(mode), ignoreCase: true),
        Height = parsed.GetValue(height),
        Sigma = parsed.GetResult(sigma) is null ? Defaults.Sigma : parsed.GetValue(sigma),
        Drive = Enum.Parse<Drive>(parsed.GetRequiredValue(drive), ignoreCase: true),
        AlertLimit = parsed.GetValue(alertLimit),
        YawAlertLimit = parsed.GetValue(yawAlertLimit),
        MaxCoast = parsed.GetValue(maxCoast),
        LastingBias = parsed.GetResult(lastingBias) is null ? null : parsed.GetValue(lastingBias),
        Processing = parsed.GetValue(plain) || Baseline(parsed) is not null ? Processing.Plain
            : parsed.GetValue(snapshot) ? Processing.Snapshot
            : Processing.Tracked,
    };

    /// <summary>The first value is the default.</summary>
    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => values[0] }.AcceptOnlyFromAmong(values);
}
