using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Localization.Calibration;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>Fits the bias of a drive's ranges, choosing the terms and judging the result by cross-validation.</summary>
/// <param name="anchors">The site.</param>
/// <param name="tags">The vehicle.</param>
/// <param name="height">Of the vehicle frame's origin. Null for the truth's, or zero with no truth.</param>
internal sealed class Calibrator(
    IReadOnlyList<NamedPoint> anchors, IReadOnlyList<NamedPoint> tags, double? height, IProgress<double>? progress = null)
{
    private const int MostStretches = 5, FewestRanges = 30, FewSpots = 5, RoundsWithoutTruth = 3;
    private const double EpochSeconds = 0.1;

    /// <summary>Metres of bias that real antennas show, beyond their offsets, away from where they were calibrated.</summary>
    private const double UnseenBias = 0.07;

    /// <summary>
    /// The stretches of one drive are more alike than two drives are, and a median misses the heavy tails of real bias.
    /// </summary>
    private const double Caution = 1.5;

    /// <summary>A scatter above this many metres is no bias: the ranges do not belong to these poses.</summary>
    private const double Hopeless = 0.6;

    /// <summary>A smaller model is preferred unless it loses more than this share.</summary>
    private const double Tolerance = 0.01;

    /// <param name="observations">All with a pose, or all without.</param>
    public CalibrationReport Calibrate(IReadOnlyList<Observation> observations)
    {
        var posesFree = observations.All(observation => observation.Pose is null);
        var options = new LocalizerOptions { Height = height ?? 0 };
        var samples = posesFree ? Locate(observations, options) : Samples(observations);
        progress?.Report(0.25);
        var fit = new RobustFit(samples, new(samples, posesFree ? Terms.Offsets : Terms.All), posesFree);
        var terms = Choose(fit);
        progress?.Report(0.5);
        var solutions = fit.HeldBackSolutions(terms);
        var residuals = fit.Residuals(stretch => solutions[stretch]);
        var warnings = Suspects.Find(samples, anchors, tags, posesFree);
        var scatter = RobustFit.Spread(residuals);
        if (!(scatter <= Hopeless))
        {
            throw new InputException([
                FormattableString.Invariant(
                    $"The ranges miss the poses by {scatter:F2} m even when calibrated, which is too much for bias. ")
                    + "Check the anchors' ids and coordinates, --height, and the truth's clock, frame and units.",
                .. warnings]);
        }

        progress?.Report(0.75);
        var spots =
            samples.DistinctBy(sample => sample.Place).DistinctBy(sample => Sample.Cell(sample.Pose, 1, Math.PI / 2)).Count();
        var (sigma, lasting) = Remainder(samples, residuals, UnseenBias / Math.Sqrt(posesFree ? 1 : spots));
        var bias = Bias(fit, fit.Solve(terms), terms, samples);
        var nothing = new double[fit.Design.Size];
        var (before, after) = (new Accuracy(RobustFit.Spread(fit.Residuals(_ => nothing)), null), new Accuracy(scatter, null));
        if (!posesFree)
        {
            options = OptionsFor(samples, warnings);
            (before, after) = (before with { Poses = new() }, after with { Poses = new() });
            foreach (var stretch in samples.GroupBy(sample => sample.Stretch))
            {
                var others = fit.Stretches > 1 ? Array.FindAll(samples, sample => sample.Stretch != stretch.Key) : samples;
                Judge(stretch, options, before.Poses);
                var heldBack = Bias(fit, solutions[stretch.Key], terms, others);
                Judge(stretch, options with { Bias = heldBack, Sigma = sigma, LastingBias = lasting }, after.Poses);
            }
        }

        warnings.AddRange(Gaps(bias, spots));
        progress?.Report(1);
        var file =
            new CalibrationFile(sigma, lasting, bias.Offset, bias.Curve, ById(tags, bias.Tags), ById(anchors, bias.Anchors));
        return new(file, terms, samples.Max(sample => sample.Place) + 1, fit.Stretches, before, after, warnings);
    }

    /// <summary>The smallest model that does about as well as the best on the stretches held back.</summary>
    private static Terms Choose(RobustFit fit)
    {
        if (fit.Stretches < 3)
        {
            return Terms.Offsets;
        }

        var losses = fit.Design.Terms.Candidates().ToDictionary(terms => terms, terms =>
        {
            var solutions = fit.HeldBackSolutions(terms);
            return fit.Loss(fit.Residuals(stretch => solutions[stretch]));
        });
        var enough = (1 + Tolerance) * losses.Values.Min();
        return losses.Keys
            .Where(terms => losses[terms] <= enough)
            .DefaultIfEmpty()
            .MinBy(terms => fit.Priors(terms).Count(prior => prior > 0));
    }

    /// <summary>
    /// Noise is what changes from one of a pair's residuals to the next, and the rest lasts. To that is added the bias that
    /// the drive was too small to show.
    /// </summary>
    private static (double Sigma, double Lasting) Remainder(Sample[] samples, double[] residuals, double unseen)
    {
        var steps = samples.Zip(residuals)
            .GroupBy(pair => (pair.First.Range.Tag, pair.First.Range.Anchor), pair => pair.Second)
            .SelectMany(pair => pair.Zip(pair.Skip(1), (first, second) => second - first));
        var (total, noise) = (RobustFit.Spread(residuals), RobustFit.Spread(steps.DefaultIfEmpty()) / Math.Sqrt(2));

        // The difference of two like variances is rough, so a share is always taken to last.
        var lasting = Math.Sqrt(Math.Max(total * total - noise * noise, total * total / 9));
        var expected = double.Hypot(Caution * lasting, unseen);
        return (Math.Sqrt(total * total - lasting * lasting + expected * expected), expected);
    }

    private static Dictionary<string, AntennaBias> ById(IReadOnlyList<NamedPoint> points, AntennaBias?[] biases) =>
        points.Zip(biases).Where(pair => pair.Second is not null).ToDictionary(pair => pair.First.Id, pair => pair.Second!);

    private IEnumerable<string> Gaps(RangeBias bias, int spots)
    {
        var unheard = tags.Zip(bias.Tags).Concat(anchors.Zip(bias.Anchors))
            .Where(pair => pair.Second is null)
            .Select(pair => pair.First.Id)
            .ToList();
        if (unheard.Count > 0)
        {
            yield return $"No range of {string.Join(", ", unheard.Take(20))}{(unheard.Count > 20 ? " and others" : "")} could be used, so these get no correction.";
        }

        if (spots < FewSpots)
        {
            yield return "The drive covers little, so errors elsewhere will be larger, and sigma was raised for that. Add places a metre or more apart, at other headings.";
        }
    }

    private RangeBias Bias(RobustFit fit, double[] solution, Terms terms, Sample[] fitted) =>
        fit.Design.ToBias(solution, terms, fitted, tags.Count, anchors.Count);

    private Sample[] Samples(IEnumerable<Observation> observations)
    {
        var samples = Sample.Of(observations, anchors.Positions(), tags.Positions(), MostStretches);
        if (samples.Length < FewestRanges)
        {
            throw new InputException(
                $"Only {samples.Length} ranges have a pose, and {FewestRanges} are the least. Record for longer, and check the anchors, --height and the truth's clock.");
        }

        return samples.DistinctBy(sample => sample.Range.Anchor).Count() <= Design.MostAnchorColumns
            ? samples
            : throw new InputException($"The drive hears more than {Design.MostAnchorColumns} anchors. Calibrate on a part of the site.");
    }

    /// <summary>With no truth the poses are the localizer's, found again as the offsets improve.</summary>
    private Sample[] Locate(IReadOnlyList<Observation> observations, LocalizerOptions options)
    {
        for (var round = 1; ; round++)
        {
            List<Observation> located = [];
            Solve(observations.Select(observation => observation.Range), options, (pose, ranges) =>
                located.AddRange(ranges.Select(range => new Observation(range, pose))));
            var samples = Samples(located);
            if (round == RoundsWithoutTruth)
            {
                return samples;
            }

            var fit = new RobustFit(samples, new(samples, Terms.Offsets), posesFree: true);
            options = options with { Bias = Bias(fit, fit.Solve(Terms.Offsets), Terms.Offsets, samples) };
        }
    }

    /// <summary>Planar, unless the truth tilts or climbs.</summary>
    private LocalizerOptions OptionsFor(Sample[] samples, List<string> warnings)
    {
        var usual = samples.Select(sample => sample.Pose.Position.Z).Median();
        bool IsLevel(Pose pose) => Math.Abs(pose.Position.Z - usual) < 0.2 && double.Hypot(pose.Roll, pose.Pitch) < 0.2;
        var level = samples.Count(sample => IsLevel(sample.Pose)) > 0.9 * samples.Length;
        if (level && Math.Abs(usual - (height ?? usual)) > 0.1)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"The truth is at a height of {usual:F2} m, not {height:F2} m. The fit follows the truth; correct whichever is wrong."));
        }

        return new() { Mode = level ? PoseMode.Planar : PoseMode.Spatial, Height = height ?? usual };
    }

    private void Judge(IEnumerable<Sample> stretch, LocalizerOptions options, PoseErrors errors)
    {
        var truth =
            stretch.DistinctBy(sample => sample.Range.Time).ToDictionary(sample => sample.Range.Time, sample => sample.Pose);
        Solve(
            stretch.Select(sample => sample.Range), options,
            (pose, ranges) => errors.Add(pose, truth[ranges.Max(range => range.Time)]));
    }

    private void Solve(IEnumerable<RangeMeasurement> ranges, LocalizerOptions options, Action<Pose, RangeMeasurement[]> onPose)
    {
        var recording = new Recording(anchors, tags, ranges, null);
        var localizer = recording.CreateLocalizer(options);
        recording.Play(EpochSeconds, (time, epoch) =>
        {
            if (localizer.Locate(time, epoch) is { State: not PoseState.Lost } estimate && !epoch.IsEmpty)
            {
                onPose(estimate.Pose, epoch.ToArray());
            }
        });
    }
}
