using System.Numerics;

namespace AgvEdge.Localization.Method;

/// <summary>
/// Step 1, first half (the paper's "Bound Estimation"): the box that each tag-anchor distance must lie in.
/// In planar mode all distances are those in the floor plane. Tables have a row of <see cref="Stride"/> for each tag.
/// </summary>
internal sealed class Step1DistanceBounds<TSpace>
    where TSpace : struct, ISpace
{
    public const int Stride = Localizer.MaxAnchorsHeard;

    private const double Unbounded = 1e30;

    private readonly double[] shortest = new double[EpochRanges.Capacity];
    private readonly double[] longest = new double[EpochRanges.Capacity];
    private readonly double[] squaredHeight = new double[EpochRanges.Capacity];

    /// <summary>The range as measured, or 0 where there is none.</summary>
    public double[] Slant { get; } = new double[EpochRanges.Capacity];

    /// <summary>The measured distance δ, or −1 where there is none.</summary>
    public double[] Measured { get; } = new double[EpochRanges.Capacity];

    /// <summary>The paper's L: squared lower bounds.</summary>
    public double[] Lower { get; } = new double[EpochRanges.Capacity];

    /// <summary>The paper's U: squared upper bounds.</summary>
    public double[] Upper { get; } = new double[EpochRanges.Capacity];

    /// <summary>The distances between the tags, in rows of <see cref="Localizer.MaxTags"/>.</summary>
    public double[] BetweenTags { get; } = new double[Localizer.MaxTags * Localizer.MaxTags];

    public void Estimate(EpochRanges epoch, double sigma)
    {
        var columns = Lanes.Padded(epoch.Anchors.Length);
        Tabulate(epoch, columns);
        BoundMeasured(epoch.TagCount, columns, new(3 * sigma));
        BoundMissing(epoch.TagCount, columns);
    }

    private void Tabulate(EpochRanges epoch, int columns)
    {
        var tags = epoch.Tags;
        for (var i = 0; i < tags.Length; i++)
        {
            for (var k = 0; k < i; k++)
            {
                var apart = tags[i] - tags[k];
                BetweenTags[i * Localizer.MaxTags + k] = BetweenTags[k * Localizer.MaxTags + i] =
                    TSpace.Dimensions == 2 ? apart.HorizontalLength : apart.Length;
            }

            for (var j = 0; j < columns; j += Lanes.Width)
            {
                Slant.Store(i * Stride + j, Vector<double>.Zero);
            }
        }

        for (var row = 0; row < epoch.Count; row++)
        {
            var entry = epoch.TagOf[row] * Stride + epoch.AnchorOf[row];
            var height = TSpace.Dimensions == 2 ? epoch.AnchorZ[row] - epoch.TagZ[row] : 0;
            (Slant[entry], squaredHeight[entry]) = (epoch.Metres[row], height * height);
        }
    }

    /// <summary>δ ± 3σ, each projected into the floor plane.</summary>
    private void BoundMeasured(int tags, int columns, Vector<double> margin)
    {
        for (var i = 0; i < tags; i++)
        {
            for (var entry = i * Stride; entry < i * Stride + columns; entry += Lanes.Width)
            {
                Vector<double> range = Slant.Load(entry), height = squaredHeight.Load(entry), zero = Vector<double>.Zero;
                var heard = Vector.GreaterThan(range, zero);
                Measured.Store(entry, Vector.ConditionalSelect(heard, Project(range, height), -Vector<double>.One));
                shortest.Store(entry, Project(Vector.MaxNative(range - margin, zero), height));
                longest.Store(entry, Vector.ConditionalSelect(heard, Project(range + margin, height), new(Unbounded)));
            }
        }
    }

    /// <summary>The triangle inequality, over the other tags that have a range to the same anchor.</summary>
    private void BoundMissing(int tags, int columns)
    {
        for (var i = 0; i < tags; i++)
        {
            for (var j = 0; j < columns; j += Lanes.Width)
            {
                Vector<double> lower = Vector<double>.Zero, upper = new(Unbounded);
                for (var k = 0; k < tags; k++)
                {
                    var apart = new Vector<double>(BetweenTags[i * Localizer.MaxTags + k]);
                    lower = Vector.MaxNative(lower, shortest.Load(k * Stride + j) - apart);
                    upper = Vector.MinNative(upper, longest.Load(k * Stride + j) + apart);
                }

                var entry = i * Stride + j;
                var heard = Vector.GreaterThan(Slant.Load(entry), Vector<double>.Zero);
                lower = Vector.ConditionalSelect(heard, shortest.Load(entry), lower);
                upper = Vector.ConditionalSelect(heard, longest.Load(entry), upper);

                // No tag hears the padding; and a bad range can push a lower bound above its upper one.
                upper = Vector.ConditionalSelect(Vector.LessThan(upper, new(Unbounded)), upper, Vector<double>.Zero);
                Lower.Store(entry, Vector.MinNative(lower * lower, upper * upper));
                Upper.Store(entry, Vector.MaxNative(lower * lower, upper * upper));
            }
        }
    }

    private static Vector<double> Project(Vector<double> range, Vector<double> squaredHeight) =>
        TSpace.Dimensions == 2 ? Vector.SquareRoot(Vector.MaxNative(range * range - squaredHeight, Vector<double>.Zero)) : range;
}
