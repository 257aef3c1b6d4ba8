using AgvEdge.Analysis.Evaluation;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>The errors of every pose that was found, ok or not, so that before and after are of the same epochs.</summary>
internal sealed class PoseErrors
{
    public Distribution Position { get; } = new();

    public Distribution Heading { get; } = new();

    public void Add(Pose estimate, Pose truth)
    {
        Position.Add((estimate.Position - truth.Position).HorizontalLength);
        Heading.Add(Math.Abs(Angle.Wrap(estimate.Yaw - truth.Yaw)));
    }
}

/// <param name="Range">The standard deviation of the range errors about zero, in metres.</param>
/// <param name="Poses">Null with no truth.</param>
internal sealed record Accuracy(double Range, PoseErrors? Poses);

/// <summary>A calibration, and how well it did on stretches that it was not fitted to.</summary>
internal sealed record CalibrationReport(
    CalibrationFile File, Terms Terms, int Places, int Stretches, Accuracy Before, Accuracy After, IReadOnlyList<string> Warnings)
{
    public IEnumerable<string> Describe()
    {
        yield return $"model: {Terms}";
        yield return Stretches > 1
            ? $"errors on held-back data ({Places} places in {Stretches} stretches, each judged by a fit to the others):"
            : "errors at the one place seen, with nothing held back:";
        yield return $"{"",-26}{"before",10}{"after",10}";
        yield return Row(Before.Poses is null ? "range residual, sigma (m)" : "range, sigma (m)", Before.Range, After.Range);
        if ((Before.Poses, After.Poses) is ({ Position.Count: > 0 } before, { Position.Count: > 0 } after))
        {
            yield return Row("position, mean (m)", before.Position.Mean, after.Position.Mean);
            yield return Row(
                "heading, mean (deg)", double.RadiansToDegrees(before.Heading.Mean), double.RadiansToDegrees(after.Heading.Mean));
        }

        yield return FormattableString.Invariant(
            $"fitted to all: sigma {File.Sigma:F3} m, of which {File.LastingBias:F3} m is lasting bias");
        if (Before.Poses is null)
        {
            yield return "With no truth, only offsets that make the ranges disagree with each other can be found. Bias that looks like a shift "
                + "or turn of the vehicle remains, often 10 cm, and the error of the pose is unknown. A few floor marks (--marks) remove most of it.";
        }

        foreach (var warning in Warnings)
        {
            yield return $"warning: {warning}";
        }
    }

    private static string Row(string name, double before, double after) =>
        FormattableString.Invariant($"{name,-26}{before,10:F4}{after,10:F4}");
}
