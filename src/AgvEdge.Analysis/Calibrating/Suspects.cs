using AgvEdge.Analysis.Recordings;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>Finds the anchors and tags whose errors are more than an antenna explains.</summary>
internal static class Suspects
{
    // In metres. An antenna's own pattern looks like a smaller shift, and antenna delays differ by less.
    private const double AnchorShift = 0.2, TagShift = 0.1, OddOffset = 0.35, OddScatter = 0.2;

    private const double SurveyError = 0.03;
    private const int Reweightings = 6;

    /// <summary>A suspect stands out this many times from its own uncertainty, and from its fellows.</summary>
    private const double Margin = 3;

    public static List<string> Find(
        Sample[] samples, IReadOnlyList<NamedPoint> anchors, IReadOnlyList<NamedPoint> tags, bool posesFree)
    {
        var design = new Design(samples, new(RangeTerm.Slope, 1, 1), shifts: true);
        var fit = new RobustFit(samples, design, posesFree);
        var priors = posesFree ? FewShifts(fit) : fit.Priors(design.Terms);
        var (solution, deviations) = (fit.Solve(priors), fit.Deviations(priors));
        var residuals = fit.Residuals(_ => solution);
        return
        [
            .. Among("Anchor", anchors, design.AnchorColumns, AnchorShift, sample => sample.Range.Anchor),
            .. Among("Tag", tags, design.TagColumns, TagShift, sample => sample.Range.Tag),
        ];

        IEnumerable<string> Among(
            string kind, IReadOnlyList<NamedPoint> points, IReadOnlyDictionary<int, int> columns, double limit,
            Func<Sample, int> key)
        {
            double Shift(int column) => double.Hypot(solution[column + 1], solution[column + 2]);

            // With no truth, one mistake bends the poses and so casts doubt on its neighbours: only the worst is named.
            var least = posesFree ? columns.Values.Max(Shift) : 0;
            var groups = samples.Zip(residuals).ToLookup(pair => key(pair.First));
            var medians = groups.ToDictionary(group => group.Key, group => group.Select(pair => pair.First.Error).Median());
            foreach (var (index, column) in columns.OrderBy(pair => pair.Key))
            {
                var (id, listed) = points[index];
                var usual = columns.Values.Where(other => other != column).Select(Shift).DefaultIfEmpty().Median();
                var (x, y) = (-solution[column + 1], -solution[column + 2]);
                var sure = Math.Max(Math.Abs(x) / deviations[column + 1], Math.Abs(y) / deviations[column + 2]) > Margin;
                var scatter = RobustFit.Spread(groups[index].Select(pair => pair.Second));
                var excess = medians[index] - medians.Values.Median();
                if (sure && Shift(column) >= least && Shift(column) > Math.Max(limit, Margin * usual))
                {
                    yield return FormattableString.Invariant(
                        $"{kind} {id} looks misplaced: its ranges put it {Shift(column):F2} m away, near x = {listed.X + x:F2}, y = {listed.Y + y:F2}. Measure it again, and check its line of sight.");
                }
                else if (scatter > Math.Max(OddScatter, Margin * fit.Scatter))
                {
                    yield return FormattableString.Invariant(
                        $"{kind} {id} fits badly: its ranges scatter by {scatter:F2} m. Check its id, its coordinates and its line of sight.");
                }
                else if (Math.Abs(excess) > OddOffset)
                {
                    yield return FormattableString.Invariant(
                        $"{kind} {id} reads {Math.Abs(excess):F2} m {(excess > 0 ? "longer" : "shorter")} than the others. Check its coordinates, its line of sight and its antenna delay.");
                }
            }
        }
    }

    /// <summary>
    /// With no truth, the whole site could shift or turn unnoticed, which spreads one mistake over all. Expecting of each
    /// antenna the shift that it last showed gathers the mistake in the fewest.
    /// </summary>
    private static double[] FewShifts(RobustFit fit)
    {
        var priors = fit.Priors(fit.Design.Terms);
        for (var round = 0; round < Reweightings; round++)
        {
            var solution = fit.Solve(priors);
            foreach (var column in fit.Design.AnchorColumns.Values.Concat(fit.Design.TagColumns.Values))
            {
                priors[column + 1] = priors[column + 2] =
                    double.Hypot(SurveyError, double.Hypot(solution[column + 1], solution[column + 2]) / 2);
            }
        }

        return priors;
    }
}
