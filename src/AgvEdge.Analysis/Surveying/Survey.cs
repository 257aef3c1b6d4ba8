using AgvEdge.Analysis.Recordings;
using static System.FormattableString;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Finds the anchors' x and y, and vouches for them or says what to measure next.</summary>
internal static class Survey
{
    /// <summary>Reads anchors.csv, tags.csv and ranges.csv, and never the truth.</summary>
    public static SurveyResult OfDrive(
        string anchorsPath, string tagsPath, string rangesPath, IReadOnlyList<string> known, SurveyOptions options,
        IProgress<double>? progress)
    {
        List<string> mistakes = [];
        var anchors = PlannedAnchor.Read(anchorsPath, known, mistakes);
        var points = Array.ConvertAll(anchors, anchor => anchor.Point);
        var tags = PointList.Read(tagsPath, PointKind.Tag, mistakes);
        var ranges = RangeList.Read(rangesPath, tags, points, mistakes);
        return mistakes.Count > 0
            ? throw new InputException(mistakes)
            : Run(anchors, new SurveyDrive(new(points, tags, ranges, null), options), options, progress);
    }

    public static SurveyResult OfDistances(
        string anchorsPath, string distancesPath, IReadOnlyList<string> known, SurveyOptions options, IProgress<double>? progress)
    {
        List<string> mistakes = [];
        var anchors = PlannedAnchor.Read(anchorsPath, known, mistakes);
        var distances = AnchorDistances.Read(distancesPath, Array.ConvertAll(anchors, anchor => anchor.Point), mistakes);
        return mistakes.Count > 0 ? throw new InputException(mistakes) : Run(anchors, distances, options, progress);
    }

    /// <exception cref="InputException">
    /// The measurements leave an anchor or a mirror image open, or contradict the known anchors.
    /// </exception>
    public static SurveyResult Run(
        IReadOnlyList<PlannedAnchor> anchors, IMeasurements measurements, SurveyOptions options,
        IProgress<double>? progress = null)
    {
        Datum.Check(anchors, measurements.Reaches, options.Sigma);
        var site = new Site(anchors);
        var adjustment = new Adjustment(site, measurements, options);
        adjustment.Run(progress);

        var normals = measurements.Linearise(site, adjustment.Sharp);
        var variances = normals.Variances(options.FitOffset, options.Sigma, options.LastingBias ?? options.Sigma / 2);
        List<string> open = [];
        List<string> notes = [];
        List<SurveyedAnchor> found = [];
        foreach (var (index, anchor) in anchors.Index())
        {
            var uncertainty = Math.Sqrt(variances[2 * index] + variances[2 * index + 1]);
            found.Add(new((anchor with { Place = site.Places[index] }).Point, uncertainty, anchor.Known));
            var evidence = new Evidence(anchor, site.Places[index], measurements.Circles(site, index), adjustment.Sharp);
            if (!anchor.Known && !measurements.Reaches(index))
            {
                open.Add($"Anchor {anchor.Name} has no measurements. {measurements.Cure(anchor.Name)}, or delete its row.");
            }
            else if (evidence.Objection(uncertainty, options.MaxUncertainty, measurements.Cure(anchor.Name)) is { } objection)
            {
                open.Add(objection);
            }

            notes.AddRange(evidence.Warnings());
        }

        if (open.Count > 0)
        {
            throw new InputException(open);
        }

        var sought = found.FindAll(anchor => !anchor.Known).ConvertAll(anchor => anchor.Uncertainty);
        notes.Add(
            Invariant(
                $"Found {sought.Count} of {found.Count} anchors. Uncertainty: mean {sought.Average():F3} m, worst {sought.Max():F3} m."));
        notes.AddRange(DescribeOffset(site, normals, options));
        return new(found, site.Offset, notes);
    }

    private static IEnumerable<string> DescribeOffset(Site site, SiteNormals normals, SurveyOptions options)
    {
        var deviation =
            Math.Sqrt(normals.Variances(true, options.Sigma, options.LastingBias ?? options.Sigma / 2)[site.OffsetColumn]);
        if (options.FitOffset)
        {
            yield return Invariant($"Range offset: {site.Offset:+0.000;-0.000} m, uncertainty {deviation:F3} m.");
        }
        else if (normals.Step(true, damping: 1e-6)[site.OffsetColumn] is var offset
            && Math.Abs(offset) > Math.Max(0.01, 2.5 * deviation))
        {
            yield return Invariant(
                $"Warning: all ranges seem off by {offset:+0.00;-0.00} m, which the uncertainties leave out. Try --fit-offset.");
        }
    }
}
