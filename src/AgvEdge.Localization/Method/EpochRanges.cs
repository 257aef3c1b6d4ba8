using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>
/// One epoch as the three steps need it: only the anchors and tags heard, about a nearby origin so that site
/// coordinates in the millions cost no digits, and one row a range in arrays that are padded to whole vectors.
/// </summary>
internal sealed class EpochRanges
{
    public const int Capacity = Localizer.MaxTags * Localizer.MaxAnchorsHeard;

    /// <summary>No UWB link is this long, and squares of what is shorter cannot overflow.</summary>
    private const double LongestRange = 100_000;

    private readonly Point3[] siteAnchors;
    private readonly Point3[] vehicleTags;
    private readonly double? height;
    private readonly AnchorsHeard heard;
    private readonly Point3[] anchors = new Point3[Localizer.MaxAnchorsHeard];
    private readonly Point3[] tags = new Point3[Localizer.MaxTags];
    private readonly short[] rowOfPair = new short[Capacity];

    /// <summary>The vehicle's <paramref name="height"/> is null in spatial mode.</summary>
    public EpochRanges(Point3[] siteAnchors, Point3[] vehicleTags, double? height)
    {
        (this.siteAnchors, this.vehicleTags, this.height) = (siteAnchors, vehicleTags, height);
        heard = new(siteAnchors.Length);
    }

    public int Count { get; private set; }

    /// <summary>The centre of the anchors heard, in planar mode at the vehicle's height.</summary>
    public Point3 Origin { get; private set; }

    /// <summary>The anchors heard, from <see cref="Origin"/>.</summary>
    public ReadOnlySpan<Point3> Anchors => anchors.AsSpan(0, heard.Count);

    /// <summary>The same, coordinate by coordinate. The padding holds what earlier epochs left.</summary>
    public double[] HeardX { get; } = new double[Localizer.MaxAnchorsHeard];

    public double[] HeardY { get; } = new double[Localizer.MaxAnchorsHeard];

    public double[] HeardZ { get; } = new double[Localizer.MaxAnchorsHeard];

    /// <summary>The tags that heard something, in the vehicle frame.</summary>
    public ReadOnlySpan<Point3> Tags => tags.AsSpan(0, TagCount);

    public int TagCount { get; private set; }

    /// <summary>Each row's place in the list that was loaded.</summary>
    public int[] Source { get; } = new int[Capacity];

    /// <summary>Each row's place in <see cref="Tags"/>.</summary>
    public int[] TagOf { get; } = new int[Capacity];

    /// <summary>Each row's place in <see cref="Anchors"/>.</summary>
    public int[] AnchorOf { get; } = new int[Capacity];

    public double[] AnchorX { get; } = new double[Capacity];

    public double[] AnchorY { get; } = new double[Capacity];

    public double[] AnchorZ { get; } = new double[Capacity];

    public double[] TagX { get; } = new double[Capacity];

    public double[] TagY { get; } = new double[Capacity];

    public double[] TagZ { get; } = new double[Capacity];

    public double[] Metres { get; } = new double[Capacity];

    /// <summary>1/σ². Zero leaves a row out of step 3, and fills the padding.</summary>
    public double[] Weight { get; } = new double[Capacity];

    /// <summary>What <see cref="Weight"/> is for a row that is not left out. Set by whoever leaves rows out.</summary>
    public double[] FullWeight { get; } = new double[Capacity];

    public int SiteAnchorCount => siteAnchors.Length;

    public int VehicleTagCount => vehicleTags.Length;

    /// <summary>Another, for the same site and vehicle.</summary>
    public EpochRanges CreateSibling() => new(siteAnchors, vehicleTags, height);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Anchor(int row) => new(AnchorX[row], AnchorY[row], AnchorZ[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Tag(int row) => new(TagX[row], TagY[row], TagZ[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUsable(in RangeMeasurement range) =>
        range.Metres is > 0 and < LongestRange
        && (uint)range.Tag < (uint)vehicleTags.Length
        && (uint)range.Anchor < (uint)siteAnchors.Length
        && double.IsFinite(range.Time);

    /// <summary>Takes the usable ranges to the nearest anchors; of a pair that repeats, the last.</summary>
    public void Load(ReadOnlySpan<RangeMeasurement> ranges, double sigma)
    {
        PlaceAnchors(ranges);
        Span<int> placeOfTag = [-1, -1, -1, -1, -1, -1, -1, -1];
        rowOfPair.AsSpan(0, heard.Count * Localizer.MaxTags).Fill(-1);
        int count = 0, tagCount = 0;
        var weight = 1 / (sigma * sigma);
        for (var i = 0; i < ranges.Length; i++)
        {
            ref readonly var range = ref ranges[i];
            var anchor = IsUsable(range) ? heard.PlaceOf(range.Anchor) : -1;
            if (anchor < 0)
            {
                continue;
            }

            ref var tag = ref placeOfTag[range.Tag];
            if (tag < 0)
            {
                tag = tagCount++;
                tags[tag] = vehicleTags[range.Tag];
            }

            ref var row = ref rowOfPair[anchor * Localizer.MaxTags + tag];
            row = row < 0 ? (short)count++ : row;
            (Source[row], TagOf[row], AnchorOf[row], Metres[row], Weight[row]) = (i, tag, anchor, range.Metres, weight);
            (AnchorX[row], AnchorY[row], AnchorZ[row]) = anchors[anchor];
            (TagX[row], TagY[row], TagZ[row]) = tags[tag];
        }

        (Count, TagCount) = (count, tagCount);
        for (var row = count; row < Lanes.Padded(count); row++)
        {
            Weight[row] = 0;
        }
    }

    private void PlaceAnchors(ReadOnlySpan<RangeMeasurement> ranges)
    {
        heard.Clear();
        foreach (ref readonly var range in ranges)
        {
            if (IsUsable(range))
            {
                heard.Add(range.Anchor, range.Metres);
            }
        }

        heard.KeepNearest(Localizer.MaxAnchorsHeard);
        if (heard.Count == 0)
        {
            return;
        }

        var placed = anchors.AsSpan(0, heard.Count);
        for (var i = 0; i < placed.Length; i++)
        {
            placed[i] = siteAnchors[heard[i]];
        }

        var centre = PrincipalAxes.CentreOf(placed);
        var origin = Origin = centre with { Z = height ?? centre.Z };
        for (var i = 0; i < placed.Length; i++)
        {
            (HeardX[i], HeardY[i], HeardZ[i]) = placed[i] -= origin;
        }
    }
}
