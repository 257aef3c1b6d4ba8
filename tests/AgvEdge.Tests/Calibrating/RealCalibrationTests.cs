using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Tests.Support;

namespace AgvEdge.Tests.Calibrating;

/// <summary>Calibrated on the cart's gentle drive alone, and judged on what the fit never saw.</summary>
public sealed class RealCalibrationTests
{
    private const double Height = 0.97, HeldBackFrom = 45;

    private static readonly Lazy<CalibrationReport> Whole = new(() => Calibrate(double.PositiveInfinity));

    [SkippableFact]
    public void TheFastDriveBeatsTheRecordingsAuthors() => AssertMeans(0.0288, 4.2, "fast-1", "fast-2");

    [SkippableFact]
    public void TheCartStandsWhereItIs() => AssertMeans(0.025, 6, "static-p1-000", "static-p3-120", "static-p5-240");

    [SkippableFact]
    public void TheRestOfTheGentleDriveIsAsGood()
    {
        var errors = Judge(Calibrate(HeldBackFrom).File, "mid-1", HeldBackFrom);

        Assert.InRange(errors.Position.Mean, 0, 0.025);
        Assert.InRange(double.RadiansToDegrees(errors.Heading.Mean), 0, 3.8);
    }

    [SkippableFact]
    public void RealAntennasAreNotTakenForWrongCoordinates() => Assert.Empty(Whole.Value.Warnings);

    private static Recording Open(string name) => Recording.Open(Repository.Shared($"recordings/cuhk-{name}"));

    private static void AssertMeans(double metres, double degrees, params string[] names)
    {
        var errors = names.Select(name => Judge(Whole.Value.File, name, 0)).ToList();

        Assert.InRange(errors.Average(of => of.Position.Mean), 0, metres);
        Assert.InRange(double.RadiansToDegrees(errors.Average(of => of.Heading.Mean)), 0, degrees);
    }

    private static CalibrationReport Calibrate(double until)
    {
        var (recording, observations) = (Open("mid-1"), new Observations());
        using var truth = new TruthCursor(recording.Truth!);
        foreach (var range in recording.Ranges.TakeWhile(range => range.Time < until))
        {
            observations.Add(range, truth.PoseAt(range.Time));
        }

        return new Calibrator(recording.Anchors, recording.Tags, Height).Calibrate(observations.Kept);
    }

    private static ErrorStatistics Judge(CalibrationFile file, string name, double from)
    {
        var (recording, errors) = (Open(name), new ErrorStatistics(PoseMode.Planar));
        using var truth = new TruthCursor(recording.Truth!);
        var options = file.Apply(new() { Height = Height }, recording.Anchors, recording.Tags, keepSigma: false, []);
        (recording with { Ranges = recording.Ranges.Where(range => range.Time >= from) })
            .Solve(options, 0.1, pose => errors.Add(pose, truth.PoseAt(pose.Time)));

        Assert.InRange(errors.Share(PoseState.Ok), 0.95, 1);
        Assert.InRange(errors.ShareOutsideBound, 0, 0.01);
        Assert.InRange(errors.ShareOutsideYawBound, 0, 0.01);
        Assert.InRange(errors.Bound.Median, 0, Math.Max(15 * errors.Position.Median, 0.15));
        return errors;
    }
}
