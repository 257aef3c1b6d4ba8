using AgvEdge.Analysis.Baselines;
using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;

namespace AgvEdge.Analysis.Recordings;

/// <summary>A folder with anchors.csv, tags.csv, ranges.csv and perhaps truth.csv, all found free of mistakes.</summary>
internal sealed record Recording(
    IReadOnlyList<NamedPoint> Anchors,
    IReadOnlyList<NamedPoint> Tags,
    IEnumerable<RangeMeasurement> Ranges,
    IEnumerable<TimedPose>? Truth)
{
    public const string AnchorsName = "anchors.csv";
    public const string TagsName = "tags.csv";
    public const string RangesName = "ranges.csv";
    public const string TruthName = "truth.csv";

    public static IEnumerable<string> Files(string folder) =>
        new[] { AnchorsName, TagsName, RangesName, TruthName }.Select(name => Find(folder, name));

    /// <summary>
    /// Checks every file to its end and throws one <see cref="InputException"/> with all that is wrong. Ranges and truth
    /// then come in time order, read from disk anew each time if they are in order there.
    /// </summary>
    public static Recording Open(string folder)
    {
        RequireFolder(folder);
        List<string> mistakes = [];
        var anchors = PointList.Read(Find(folder, AnchorsName), PointKind.Anchor, mistakes);
        var tags = PointList.Read(Find(folder, TagsName), PointKind.Tag, mistakes);
        var ranges = RangeList.Read(Find(folder, RangesName), tags, anchors, mistakes);
        var truthPath = Find(folder, TruthName);
        var truth = Path.Exists(truthPath) ? TruthList.Read(truthPath, mistakes, mistakes.Count == 0 ? anchors : null) : null;
        return mistakes.Count > 0 ? throw new InputException(mistakes) : new(anchors, tags, ranges, truth);
    }

    public static void RequireFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                $"{folder}: no such folder. Name the folder that holds {AnchorsName}, {TagsName} and {RangesName}.");
        }
    }

    public Localizer CreateLocalizer(LocalizerOptions options) => new(Anchors.Positions(), Tags.Positions(), options);

    public BaselineLocalizer CreateBaseline(Baseline baseline, LocalizerOptions options) =>
        new(baseline, Anchors.Positions(), Tags.Positions(), options);

    /// <summary>Gathers the ranges into epochs as the daemon does.</summary>
    public void Play(double epochSeconds, Action<double, ReadOnlySpan<RangeMeasurement>> onEpoch)
    {
        var assembler = new EpochAssembler(Tags.Count, epochSeconds, new Sink(onEpoch));
        foreach (var range in Ranges)
        {
            assembler.Add(range);
        }

        assembler.Flush();
    }

    public void Solve(LocalizerOptions options, double epochSeconds, Action<PoseEstimate> onPose)
    {
        var localizer = CreateLocalizer(options);
        Play(epochSeconds, (time, ranges) => onPose(localizer.Locate(time, ranges)));
    }

    /// <summary>A folder that was made on Windows may spell the name in another case.</summary>
    public static string Find(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        EnumerationOptions anyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };
        return !Path.Exists(path) && Directory.GetFiles(folder, name, anyCase) is [var only] ? only : path;
    }

    private sealed class Sink(Action<double, ReadOnlySpan<RangeMeasurement>> onEpoch) : IEpochSink
    {
        public void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges) => onEpoch(time, ranges);
    }
}
