using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>What must hold of a site's anchors and a vehicle's tags, wherever they are listed.</summary>
internal static class Layout
{
    private const int MaxIdLength = 128;
    private const int MaxRepeatsNamed = 50;
    private const double MaxCoordinate = 1e8;
    private const double SamePlace = 0.001;

    // At a range error of 0.1 m, tags nearer than this leave a heading error of the order of a radian.
    private const double MinTagSpread = 0.1;

    // No vehicle is this long, and UWB does not reach from one anchor to the next at this spacing.
    private const double MaxTagOffset = 100;
    private const double MaxAnchorSpacing = 300;

    private const string MillimetreCure = "Give metres, or in a CSV file name the unit in the header, like 'x [mm]'.";

    /// <summary>
    /// Adds what is wrong, each mistake starting with <paramref name="source"/> and the <paramref name="place"/> of the
    /// point. A position of NaN stands for one whose mistake has been named already.
    /// </summary>
    public static void Check(
        IReadOnlyList<NamedPoint> points, PointKind kind, string source, List<string> mistakes, Func<int, string>? place = null)
    {
        place ??= index => $"entry {index + 1}";
        var (noun, least, most) = kind == PointKind.Tag ? ("tag", 2, Localizer.MaxTags) : ("anchor", 1, Localizer.MaxAnchors);
        if (points.Count > most)
        {
            mistakes.Add($"{source}: more than {most} {noun}s. List at most {most}.");
            return;
        }

        if (points.Count < least)
        {
            mistakes.Add(kind == PointKind.Tag
                ? $"{source}: fewer than two tags. A heading needs at least 2 tags; list them."
                : $"{source}: no anchors. List each with its id, x, y and z.");
        }

        var found =
            CheckEach(points, noun, place).Concat(kind == PointKind.Tag ? CheckTags(points) : CheckAnchors(points, place));
        mistakes.AddRange(found.Take(MaxRepeatsNamed).Select(
            mistake => mistake.Index is { } index ? $"{source}, {place(index)}: {mistake.Cause}" : $"{source}: {mistake.Cause}"));
    }

    /// <summary>
    /// Null if all is well. A z of 3000 may be an elevation, so heights in millimetres show only beside the vehicle's height.
    /// </summary>
    public static string? HeightMistake(IReadOnlyList<NamedPoint> anchors, LocalizerOptions options) =>
        options.Mode == PoseMode.Planar && anchors.Count > 0
            && anchors.All(anchor => anchor.Position.Z - options.Height > MaxAnchorSpacing)
            ? $"every anchor is over {MaxAnchorSpacing} m above the vehicle: z looks like millimetres. Give metres, or name the unit "
                + "in the header, like 'z [mm]'. If z is an elevation, give the vehicle's height as one too."
            : null;

    private static IEnumerable<(int? Index, string Cause)> CheckEach(
        IReadOnlyList<NamedPoint> points, string noun, Func<int, string> place)
    {
        Dictionary<string, int> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, (id, position)) in points.Index())
        {
            var name = UserText.Quote(id);
            var bare = IdIndex.Bare(id).ToString();
            if (!seen.TryAdd(bare, index))
            {
                yield return (index, $"the {noun} id {name} is repeated from {place(seen[bare])}. Give each {noun} its own id.");
            }

            if (id.Length > MaxIdLength || id.Any(char.IsControl))
            {
                yield return (index, $"the {noun} id {name} must be one line of at most {MaxIdLength} characters.");
            }

            if (position.Length > MaxCoordinate)
            {
                yield return (index, $"{noun} {name} lies further out than any place on Earth. {MillimetreCure}");
            }
        }
    }

    private static IEnumerable<(int? Index, string Cause)> CheckTags(IReadOnlyList<NamedPoint> tags)
    {
        foreach (var (index, tag) in tags.Index().Where(entry => entry.Item.Position.Length > MaxTagOffset).Take(1))
        {
            yield return (index, $"tag {UserText.Quote(tag.Id)} is over {MaxTagOffset} m from the vehicle's origin: "
                + $"the coordinates look like millimetres. {MillimetreCure}");
        }

        var spreads = tags.SelectMany(a => tags.Select(b => (a.Position - b.Position).HorizontalLength));
        if (tags.Count > 1 && spreads.All(spread => spread < MinTagSpread))
        {
            yield return (null, $"the tags {string.Join(", ", tags.Select(tag => UserText.Quote(tag.Id)))} are too close "
                + $"together to give a heading. Mount two at least {MinTagSpread} m apart in x and y; further is better.");
        }
    }

    private static IEnumerable<(int? Index, string Cause)> CheckAnchors(
        IReadOnlyList<NamedPoint> anchors, Func<int, string> place)
    {
        var positions = anchors.Positions();
        var isolated = 0;
        for (var index = 0; index < positions.Length; index++)
        {
            var (nearest, distance) = Nearest(positions, index);
            isolated += distance > MaxAnchorSpacing && nearest >= 0 ? 1 : 0;
            if (distance < SamePlace && nearest < index)
            {
                yield return (index, $"anchor {UserText.Quote(anchors[index].Id)} is in the same place as "
                    + $"{UserText.Quote(anchors[nearest].Id)} ({place(nearest)}). Correct its coordinates or delete it.");
            }
        }

        if (2 * isolated > positions.Length)
        {
            yield return (0, $"most anchors are over {MaxAnchorSpacing} m from the next: "
                + $"the coordinates look like millimetres. {MillimetreCure}");
        }
    }

    private static (int Index, double Distance) Nearest(Point3[] positions, int index)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        var (x, y, z) = positions[index];
        for (var other = 0; other < positions.Length; other++)
        {
            var (dx, dy, dz) = (positions[other].X - x, positions[other].Y - y, positions[other].Z - z);
            var square = dx * dx + dy * dy + dz * dz;
            if (square < least && other != index)
            {
                (nearest, least) = (other, square);
            }
        }

        return (nearest, Math.Sqrt(least));
    }
}
