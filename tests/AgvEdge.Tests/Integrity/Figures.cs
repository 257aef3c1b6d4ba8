using MathNet.Numerics.Statistics;

namespace AgvEdge.Tests.Integrity;

/// <summary>The share of poses that are ok, and the errors over those.</summary>
internal sealed record Figures(
    double Ok, double Mean, double Worst, double Outside, double YawOutside, double MedianError, double MedianBound)
{
    public static Figures Of(IEnumerable<Step> steps)
    {
        var all = steps.ToList();
        var ok = all.FindAll(step => step.IsOk);
        double Share(Func<Step, bool> condition) => (double)ok.Count(condition) / ok.Count;
        var errors = ok.ConvertAll(step => step.Error);
        return new(
            (double)ok.Count / all.Count,
            errors.Mean(),
            errors.Maximum(),
            Share(step => step.Error > step.Estimate.Bound),
            Share(step => step.YawError > step.Estimate.YawBound),
            errors.Median(),
            ok.Select(step => step.Estimate.Bound).Median());
    }

    public void Require(double ok, double mean, double worst = 1.5, double outside = 0.01) => Assert.True(
        Ok >= ok && Mean <= mean && Worst <= worst && Outside <= outside && YawOutside <= 0.01,
        $"Wanted ok {ok}, mean {mean}, worst {worst}, outside {outside}; got {this}");

    public override string ToString() =>
        $"ok {Ok:F4}, mean {Mean:F4}, worst {Worst:F3}, outside {Outside:F4} (yaw {YawOutside:F4}), median {MedianError:F3}, bound {MedianBound:F3}";
}
