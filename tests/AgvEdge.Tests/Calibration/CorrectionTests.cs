using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Replaying;
using AgvEdge.Tests.Configuration;

namespace AgvEdge.Tests.Calibration;

public class CorrectionTests
{
    /// <summary>A file of format version 1, which every later release must read to the same effect.</summary>
    private const string VersionOne = """
        {
          "format": "agv-edge calibration", "version": 1, "sigma": 0.02, "lastingBias": 0.01, "offset": 0.2,
          "curve": { "nearest": 0, "farthest": 20, "values": [0, 0.2] },
          "tags": { "FRONT": { "offset": 0.05, "harmonics": [0.04, 0, 0, -0.03] }, "rear": { "offset": -0.05 } },
          "anchors": { "1": { "offset": 0.1, "harmonics": [0, 0.05] }, "2": { "offset": 0 }, "3": { "offset": 0 }, "4": { "offset": 0 } }
        }
        """;

    private static readonly NamedPoint[] Anchors =
        [new("1", new(0, 0, 3)), new("2", new(10, 0, 4)), new("3", new(10, 10, 3)), new("4", new(0, 10, 4))];
    private static readonly NamedPoint[] Tags = [new("front", new(1, 0, 0)), new("rear", new(-1, 0, 0))];

    [Theory]
    [InlineData(Processing.Plain)]
    [InlineData(Processing.Snapshot)]
    [InlineData(Processing.Tracked)]
    public void TheStoredBiasComesOffWithNoAllocation(Processing processing)
    {
        var truth = new Pose(new(3, 6, 0), 0, 0, 2);
        var options = Parse(VersionOne).Apply(new() { Processing = processing }, Anchors, Tags, keepSigma: false, []);
        var localizer = new Localizer(Anchors.Positions(), Tags.Positions(), options);
        var epochs = Enumerable.Range(0, 20).Select(i => Biased(truth, i / 10.0)).ToArray();
        var estimate = localizer.Locate(0, epochs[0]);
        estimate = localizer.Locate(0.1, epochs[1]);

        var allocated = Allocations.During(() =>
        {
            for (var i = 2; i < epochs.Length; i++)
            {
                estimate = localizer.Locate(i / 10.0, epochs[i]);
            }
        });

        Assert.Equal((0, PoseState.Ok, 0.02), (allocated, estimate.State, localizer.Sigma));
        Assert.InRange((estimate.Pose.Position - truth.Position).Length, 0, 0.002);
        Assert.Equal(truth.Yaw, estimate.Pose.Yaw, 0.002);
    }

    [Fact]
    public void OutsideWhatWasSeenOnlyTheOffsetsAreLeft()
    {
        var antenna = new AgvEdge.Localization.Calibration.AntennaBias(
            0.1, [0.05, 0], [.. Enumerable.Range(0, 24).Select(k => k < 3 ? 1.0 : 0)]);
        Assert.Equal((0.05, 0.0), (antenna.Towards(2, 0), antenna.Towards(-2, 0)));
        Assert.Equal(
            (0.1, 0.1, 0.0), (Parse(VersionOne).Curve.At(10), Parse(VersionOne).Curve.At(21), Parse(VersionOne).Curve.At(40)));
    }

    [Fact]
    public void AnIdThatItLacksGetsAWarningAndNoCorrection()
    {
        List<string> warnings = [];
        var options = Parse(VersionOne).Apply(new(), Warehouse.Anchors, Warehouse.Tags, keepSigma: false, warnings);
        var ranges = new RangeSimulator(1).Drive(Routes.Paper, 1).Single();
        PoseEstimate Locate(LocalizerOptions with) =>
            new Localizer(Warehouse.Anchors.Positions(), Warehouse.Tags.Positions(), with).Locate(0, ranges);

        Assert.Equal(Locate(new()), Locate(options));
        Assert.Contains(warnings, warning => warning.Contains("'T1'", StringComparison.Ordinal));
    }

    [Fact]
    public void TheDaemonAndItsCaptureApplyTheSame()
    {
        using var folder = new ConfigurationFolder();
        var path = folder.Files.Write("mine.json", VersionOne);
        var live = folder.Load(ConfigurationFolder.Minimal, $"AGVEDGE_RANGING__CALIBRATION={path}");
        File.Delete(path);
        var replayed = DriveCapture.ConfigurationIn(DriveCapture.HeaderOf(live), "capture");

        Assert.All([live.Localizer, replayed.Localizer], options =>
            Assert.Equal(
                (0.02, 0.01, 0.2, 0.05), (options.Sigma, options.LastingBias, options.Bias.Offset, options.Bias.Tags[0].Offset)));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "format version 2")]
    [InlineData("\"sigma\": 0.02", "\"sigma\": \"0,02\"", "sigma must be a number")]
    [InlineData("\"harmonics\": [0, 0.05]", "\"harmonic\": [0, 0.05]", "'harmonic' must be one of")]
    [InlineData("[0, 0.05]", "[0]", "pairs of numbers")]
    [InlineData("\"rear\"", "\"front\"", "only once")]
    [InlineData("\"offset\": 0.2,", "\"offset\": 0.2", "file:3")]
    public void AMistakeIsNamed(string right, string wrong, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Parse(VersionOne.Replace(right, wrong, StringComparison.Ordinal))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void WhatIsWrittenReadsAgainAndDamageThrowsNothingButAnInputException()
    {
        var text = Parse(VersionOne).ToJson();
        Assert.Equal(text, Parse(text).ToJson());
        var random = new Random(1);
        for (var run = 0; run < 1000; run++)
        {
            var damaged = text.ToCharArray();
            damaged[random.Next(damaged.Length)] = "{}[]\",:-e9. \\\0"[random.Next(14)];
            var failure = Record.Exception(() => Parse(new(damaged)));
            Assert.True(failure is null or InputException, $"Run {run}: {failure}");
        }
    }

    private static CalibrationFile Parse(string text) => new CalibrationReader("file").Parse(text);

    /// <summary>The bias of <see cref="VersionOne"/>, written out with angles.</summary>
    private static RangeMeasurement[] Biased(Pose pose, double time) =>
    [
        .. from tag in Enumerable.Range(0, Tags.Length)
           from anchor in Enumerable.Range(0, Anchors.Length)
           let toAnchor = Anchors[anchor].Position - pose.ToSite(Tags[tag].Position)
           let bearing = Math.Atan2(toAnchor.Y, toAnchor.X)
           let ofTag = tag == 0 ? 0.05 + 0.04 * Math.Cos(bearing - pose.Yaw) - 0.03 * Math.Sin(2 * (bearing - pose.Yaw)) : -0.05
           let ofAnchor = anchor == 0 ? 0.1 + 0.05 * Math.Sin(bearing + Math.PI) : 0
           select new RangeMeasurement(time, tag, anchor, (toAnchor.Length + 0.2 + ofTag + ofAnchor) / 0.99),
    ];
}
