using System.Numerics;

namespace AgvEdge.Analysis.Surveying;

/// <summary>
/// Fits a site to its measurements by reweighted least squares, under losses that narrow from tolerant to sharp.
/// </summary>
internal sealed class Adjustment(Site site, IMeasurements measurements, SurveyOptions options)
{
    private const int MaxIterations = 25;
    private const double Damping = 0.01;
    private const double MaxStep = 1;

    // Wide enough to pull in a position that was read from a floor plan.
    private readonly Loss wide = new(Math.Max(0.5, 4 * options.Sigma));
    private readonly Loss narrow = new(1.5 * options.Sigma);

    public Loss Sharp { get; } = new(options.Sigma, Sharp: true);

    public void Run(IProgress<double>? progress)
    {
        // Each round's anchors locate more of the drive, which places more anchors.
        var round = 0;
        do
        {
            Fit(wide);
            Fit(narrow);
            progress?.Report(0.6 * site.Places.Count(place => place is not null) / site.Places.Length);
        }
        while (PlaceAnchors() && ++round < site.Places.Length + 2);

        Fit(Sharp);
        progress?.Report(0.8);
        Fit(Sharp);
        progress?.Report(1);
    }

    private void Fit(Loss loss)
    {
        measurements.Relocate(site, loss);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var step = measurements.Linearise(site, loss).Step(options.FitOffset, Damping);
            var longest = step.Max(part => Math.Abs(part));
            var share = MaxStep / Math.Max(MaxStep, longest);
            foreach (var anchor in site.Sought)
            {
                site.Places[anchor] += share * new Complex(step[2 * anchor], step[2 * anchor + 1]);
            }

            site.Offset += share * step[site.OffsetColumn];
            if (longest < loss.Scale / 100)
            {
                break;
            }
        }
    }

    /// <summary>
    /// Places the anchors that have one possible place, and frees those stuck in a wrong one. False if none moved.
    /// </summary>
    private bool PlaceAnchors()
    {
        var moved = false;
        foreach (var anchor in site.Sought)
        {
            var (circles, present) = (measurements.Circles(site, anchor), site.Places[anchor]);
            if (AnchorFix.Find(circles, present, site.Anchors[anchor].Place, narrow) is { } fix
                && fix.Place != present && (present is not null || (fix.Rival is null && circles.Length >= 3)))
            {
                site.Places[anchor] = fix.Place;
                moved = true;
            }
        }

        return moved;
    }
}
