using AgvEdge.Localization.Calibration;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Analysis.Calibrating;

/// <summary>
/// The bias as a linear model. Its columns are the common offset, the slope, the curve's knots, and then for each tag and
/// each anchor that was heard an offset and its harmonics.
/// </summary>
internal sealed class Design
{
    /// <summary>Keeps the fit within seconds: on a large site the anchors get fewer harmonics.</summary>
    public const int MostAnchorColumns = 512;

    private const int Slope = 1, FirstKnot = 2, Knots = 9, Bearings = AntennaBias.Sectors;

    // The standard deviations expected of the terms, in metres; of the slope, in metres a metre.
    private const double CommonPrior = 1000, SlopePrior = 0.05, KnotPrior = 0.03, HarmonicPrior = 0.04, ShiftPrior = 0.5;

    private readonly Dictionary<int, int> tagColumns = [];
    private readonly Dictionary<int, int> anchorColumns = [];
    private readonly bool shifts;
    private readonly double nearest;
    private readonly double farthest;

    /// <param name="samples">The drive.</param>
    /// <param name="terms">The largest model wanted.</param>
    /// <param name="shifts">
    /// Takes the first harmonics for errors in the coordinates, which show by the cosine of the elevation.
    /// </param>
    public Design(Sample[] samples, Terms terms, bool shifts = false)
    {
        this.shifts = shifts;
        var anchors = samples.Select(sample => sample.Range.Anchor).Distinct().ToList();
        Terms =
            terms with { AnchorOrders = Math.Min(terms.AnchorOrders, shifts ? 1 : (MostAnchorColumns / anchors.Count - 1) / 2) };
        Size = FirstKnot + Knots;
        foreach (var tag in samples.Select(sample => sample.Range.Tag).Distinct())
        {
            (tagColumns[tag], Size) = (Size, Size + 1 + 2 * Terms.TagOrders);
        }

        foreach (var anchor in anchors)
        {
            (anchorColumns[anchor], Size) = (Size, Size + 1 + 2 * Terms.AnchorOrders);
        }

        nearest = samples.Min(sample => sample.Distance);
        farthest = Math.Max(samples.Max(sample => sample.Distance), nearest + 1);
    }

    public Terms Terms { get; }

    public int Size { get; }

    /// <summary>The column of each tag's offset, which its harmonics follow.</summary>
    public IReadOnlyDictionary<int, int> TagColumns => tagColumns;

    public IReadOnlyDictionary<int, int> AnchorColumns => anchorColumns;

    /// <summary>The entries that are not zero, by rising column.</summary>
    public (int Column, double Value)[] Row(Sample sample)
    {
        var along = (sample.Distance - nearest) / (farthest - nearest) * (Knots - 1);
        var knot = Math.Clamp((int)along, 0, Knots - 2);
        List<(int, double)> row =
            [
                (0, 1), (Slope, sample.Distance - (nearest + farthest) / 2),
                (FirstKnot + knot, knot + 1 - along), (FirstKnot + knot + 1, along - knot),
            ];
        var size = shifts ? sample.Sight.HorizontalLength / sample.Distance : 1;
        Add(tagColumns[sample.Range.Tag], Terms.TagOrders, sample.TagBearing);
        Add(anchorColumns[sample.Range.Anchor], Terms.AnchorOrders, sample.AnchorBearing);
        return [.. row];

        void Add(int column, int orders, double bearing)
        {
            row.Add((column, 1));
            for (var order = 1; order <= orders; order++)
            {
                var (sin, cos) = Math.SinCos(order * bearing);
                row.Add((column + 2 * order - 1, size * cos));
                row.Add((column + 2 * order, size * sin));
            }
        }
    }

    /// <summary>The standard deviation expected of each column; zero for one that the terms leave out.</summary>
    public double[] Priors(Terms terms, double ofOffsets)
    {
        var priors = new double[Size];
        priors[0] = CommonPrior;
        priors[Slope] = terms.Range == RangeTerm.None ? 0 : SlopePrior;
        Array.Fill(priors, terms.Range == RangeTerm.Curve ? KnotPrior : 0, FirstKnot, Knots);
        Fill(tagColumns, terms.TagOrders, order => HarmonicPrior / order);
        Fill(anchorColumns, terms.AnchorOrders, order => HarmonicPrior / Math.Sqrt(order));
        return priors;

        void Fill(Dictionary<int, int> columns, int orders, Func<int, double> prior)
        {
            foreach (var column in columns.Values)
            {
                priors[column] = ofOffsets;
                for (var order = 1; order <= orders; order++)
                {
                    priors[column + 2 * order - 1] = priors[column + 2 * order] = shifts ? ShiftPrior : prior(order);
                }
            }
        }
    }

    /// <summary>The model that the solution stands for, valid where the samples that it was fitted to lie.</summary>
    public RangeBias ToBias(double[] solution, Terms terms, IReadOnlyList<Sample> fitted, int tagCount, int anchorCount)
    {
        double Curve(double distance, double knot) => solution[Slope] * (distance - (nearest + farthest) / 2) + knot;

        // The curve fades to zero outside, so its mean belongs in the offset.
        var mean = fitted.Sum(
            sample => sample.Weight * Row(sample)[Slope..(FirstKnot + 2)].Sum(entry => entry.Value * solution[entry.Column]))
            / fitted.Sum(sample => sample.Weight);
        double[] values = terms.Range == RangeTerm.Curve
            ? [.. Enumerable.Range(0, Knots)
                .Select(k => Curve(double.Lerp(nearest, farthest, k / (Knots - 1.0)), solution[FirstKnot + k]) - mean)]
            : [Curve(nearest, 0) - mean, Curve(farthest, 0) - mean];

        // The curve is applied by the range as read, but fitted by the true distance, which noise does not bend.
        var excess = Math.Max(fitted.Select(sample => sample.Error).Median(), -nearest);
        return new(
            solution[0] + mean,
            terms.Range == RangeTerm.None ? null : new(nearest + excess, farthest + excess, values),
            Antennas(
                tagCount, tagColumns, terms.TagOrders, fitted.ToLookup(sample => sample.Range.Tag, sample => sample.TagBearing)),
            Antennas(
                anchorCount, anchorColumns, terms.AnchorOrders,
                fitted.ToLookup(sample => sample.Range.Anchor, sample => sample.AnchorBearing)));

        AntennaBias?[] Antennas(int count, Dictionary<int, int> columns, int orders, ILookup<int, double> bearings) =>
            [.. Enumerable.Range(0, count).Select(index => columns.TryGetValue(index, out var column)
                ? new AntennaBias(
                    solution[column], solution[(column + 1)..(column + 1 + 2 * orders)], orders == 0 ? [] : Seen(bearings[index]))
                : null)];
    }

    /// <summary>Whole on both sides of each bearing seen, and half one step farther.</summary>
    private static double[] Seen(IEnumerable<double> bearings)
    {
        var seen = new double[Bearings];
        foreach (var below in bearings.Select(bearing => (int)Math.Floor(bearing / Math.Tau * Bearings) + Bearings).Distinct())
        {
            for (var step = -1; step <= 2; step++)
            {
                ref var weight = ref seen[(below + step) % Bearings];
                weight = Math.Max(weight, step is 0 or 1 ? 1 : 0.5);
            }
        }

        return seen.All(weight => weight == 1) ? [] : seen;
    }
}
