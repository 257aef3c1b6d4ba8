using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Calibrating;

public sealed class CalibratorTests
{
    private const double Height = 0.5, Noise = 0.03;

    private static readonly NamedPoint[] Anchors =
    [
        new("A", new(0, 0, 2)), new("B", new(6, -1, 2.5)), new("C", new(12, 0, 2)),
        new("D", new(12, 10, 2.5)), new("E", new(6, 11, 2)), new("F", new(0, 10, 2.5)),
    ];

    private static readonly NamedPoint[] Tags =
        [new("1", new(0.5, 0.3, 0)), new("2", new(0.5, -0.3, 0)), new("3", new(-0.5, 0, 0))];

    [Fact]
    public void RecoversOffsetsAndTheTagsPatternDespiteOutliers()
    {
        var report = Calibrate(
            Drive(60, (tag, anchor, bearing, _) => Offsets(tag, anchor) + (tag == 1 ? 0.08 * Math.Sin(2 * bearing) : 0)));

        AssertOffsets(report.File, 0.015);
        Assert.Equal(0.08, report.File.Tags["2"].Harmonics[3], 0.015);
        Assert.InRange(report.File.Sigma, Noise, 1.5 * Noise);
        Assert.InRange(report.File.LastingBias, 0.005, Noise);
        Assert.True(report.After.Poses!.Position.Mean < report.Before.Poses!.Position.Mean / 3);
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void RecoversASlope()
    {
        var curve = Calibrate(Drive(60, (_, _, _, distance) => 0.02 * distance)).File.Curve!;

        Assert.Equal(0.02 * 6, curve.At(10) - curve.At(4), 0.015);
    }

    [Fact]
    public void PlainOffsetsGetNoOtherTermsHoweverLarge()
    {
        var report = Calibrate(Drive(60, (tag, anchor, _, _) => 154 + 10 * Offsets(tag, anchor)));

        Assert.Equal(Terms.Offsets, report.Terms);
        Assert.Equal(154 + 10 * Offsets(2, 5), Total(report.File, 2, 5), 0.02);
    }

    [Fact]
    public void AShortDriveGivesASmallModelAndACautiousSigma()
    {
        var report = Calibrate(Drive(1, (tag, anchor, _, _) => Offsets(tag, anchor)));

        Assert.Equal(Terms.Offsets, report.Terms);
        AssertOffsets(report.File, 0.04);
        Assert.True(report.File.LastingBias > Noise);
        Assert.Contains(report.Warnings, warning => warning.Contains("covers little", StringComparison.Ordinal));
    }

    [Fact]
    public void WithNoTruthFindsTheOffsetsAndSaysWhatIsLeft()
    {
        var report = Calibrate(Drive(40, (tag, anchor, _, _) => Offsets(tag, anchor)).Select(seen => seen with { Pose = null }));

        Assert.Equal(Terms.Offsets, report.Terms);
        AssertOffsets(report.File, 0.04);
        Assert.True(report.After.Range < report.Before.Range / 2);
        Assert.Contains(report.Describe(), line => line.Contains("no truth", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, 0.4)]
    [InlineData(true, 1.5)]
    [InlineData(false, 1)]
    public void PointsOutAMovedAnchorAndNoOther(bool truth, double metres)
    {
        NamedPoint[] listed = [.. Anchors.Select(anchor => anchor.Id == "B" ? anchor with { Position = anchor.Position + new Point3(metres, 0, 0) } : anchor)];
        var drive =
            Drive(40, (tag, anchor, _, _) => Offsets(tag, anchor)).Select(seen => truth ? seen : seen with { Pose = null });

        Assert.StartsWith(
            "Anchor B looks misplaced", Assert.Single(new Calibrator(listed, Tags, Height).Calibrate([.. drive]).Warnings),
            StringComparison.Ordinal);
    }

    [Fact]
    public void PointsOutAMovedTagAndWhereItIs()
    {
        NamedPoint[] listed = [Tags[0], Tags[1], new("3", new(-0.5, 0.25, 0))];

        var warning =
            Assert.Single(new Calibrator(Anchors, listed, Height).Calibrate([.. Drive(40, (_, _, _, _) => 0)]).Warnings);

        Assert.Matches(@"^Tag 3 looks misplaced.* x = -0\.(49|50|51), y = -?0\.0[01]", warning);
    }

    [Fact]
    public void RefusesATruthOfAnotherDrive()
    {
        var drive = Drive(40, (_, _, _, _) => 0).Select(seen => seen with { Pose = PoseAt(2.7 * seen.Range.Time + 9) });

        Assert.Contains("truth's clock", Assert.Throws<InputException>(() => Calibrate(drive)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ALongDriveIsThinnedEvenly()
    {
        var observations = new Observations();
        for (var i = 0; i < 400_000; i++)
        {
            observations.Add(new(i / 40.0, i % 2, i / 2 % 2, 5), null);
        }

        Assert.InRange(observations.Kept.Count, 30_000, 60_000);
        Assert.Equal(0.5, observations.Kept.Count(seen => seen.Range.Time < 5000) / (double)observations.Kept.Count, 0.01);
    }

    private static double Offsets(int tag, int anchor) => 0.2 + 0.06 * (tag - 1) + 0.12 * Math.Sin(2.0 * anchor);

    private static double Total(CalibrationFile file, int tag, int anchor) =>
        file.Offset + file.Tags[Tags[tag].Id].Offset + file.Anchors[Anchors[anchor].Id].Offset;

    private static void AssertOffsets(CalibrationFile file, double tolerance)
    {
        for (var pair = 0; pair < Tags.Length * Anchors.Length; pair++)
        {
            var (anchor, tag) = Math.DivRem(pair, Tags.Length);
            Assert.Equal(Offsets(tag, anchor), Total(file, tag, anchor), tolerance);
        }
    }

    private static CalibrationReport Calibrate(IEnumerable<Observation> drive) =>
        new Calibrator(Anchors, Tags, Height).Calibrate([.. drive]);

    private static Pose PoseAt(double time) =>
        new(new(6 + 4.5 * Math.Sin(0.2 * time), 5 + 4 * Math.Sin(0.31 * time), Height), 0, 0, 0.4 * time);

    /// <summary>
    /// At 5 Hz, with one range in twenty blocked. The bias is of the tag, the anchor, the bearing at the tag and the distance.
    /// </summary>
    private static IEnumerable<Observation> Drive(int seconds, Func<int, int, double, double, double> bias)
    {
        var random = new Random(7);
        return
            from step in Enumerable.Range(0, 5 * seconds)
            let pose = PoseAt(step / 5.0)
            from tag in Enumerable.Range(0, Tags.Length)
            from anchor in Enumerable.Range(0, Anchors.Length)
            let sight = Anchors[anchor].Position - pose.ToSite(Tags[tag].Position)
            let error = bias(tag, anchor, Math.Atan2(sight.Y, sight.X) - pose.Yaw, sight.Length) + Normal.Sample(random, 0, Noise)
            select new Observation(
                new(step / 5.0, tag, anchor, sight.Length + error + (random.Next(20) == 0 ? 0.3 + random.NextDouble() : 0)),
                pose);
    }
}
