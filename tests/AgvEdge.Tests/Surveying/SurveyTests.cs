using System.Numerics;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Analysis.Surveying;
using AgvEdge.Localization;
using AgvEdge.Tests.Support;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Surveying;

public class SurveyTests
{
    private static readonly string[] Corners = ["A1", "A3", "A4", "A6"];
    private static readonly SurveyOptions Options = new() { Height = Warehouse.Height };

    [SkippableFact]
    public void FindsTheSharedWarehouseFromAFloorPlan()
    {
        var recording = Recording.Open(Repository.Shared("scenes/warehouse-nlos"));

        var result =
            Survey.Run(Plan(recording.Anchors, seed: 1), new SurveyDrive(recording with { Truth = null }, Options), Options);

        Assert.InRange(Errors(result, recording.Anchors).Average(), 0, 0.05);
    }

    [Fact]
    public void FindsAnchorsAndOffsetFromTagsInTurnWithNoRoughPositions()
    {
        var rounds = new RangeSimulator(seed: 3, blockedShare: 0.1).Drive(Routes.Tour(speed: 2), 1100, inTurn: true);
        var ranges = rounds.Where((_, index) => index % 25 < 5).SelectMany(round => round)
            .Select(range => range with { Metres = range.Metres + 0.15 });
        var options = Options with { FitOffset = true };

        var result = Survey.Run(Plan(Warehouse.Anchors, seed: null), Drive(ranges), options);

        Assert.InRange(Errors(result, Warehouse.Anchors).Average(), 0, 0.1);
        Assert.InRange(result.Offset, 0.1, 0.2);
    }

    [Fact]
    public void RefusesTheMirrorImageThatAStraightDriveLeavesUntilARoughPositionSettlesIt()
    {
        NamedPoint[] tags = [new("T1", new(1, 0, 0)), new("T2", new(-1, 0, 0))];
        NamedPoint[] anchors = [.. Warehouse.Anchors.Where(anchor => Corners.Contains(anchor.Id)), new("B", new(20, 22, 6))];
        var ranges =
            from step in Enumerable.Range(0, 80)
            from tag in Enumerable.Range(0, tags.Length)
            from anchor in Enumerable.Range(0, anchors.Length)
            let place = new Point3(3 + 0.5 * step, 14, Warehouse.Height) + tags[tag].Position
            select new RangeMeasurement(step, tag, anchor, (anchors[anchor].Position - place).Length);
        SurveyResult Run(int? seed) =>
            Survey.Run(Plan(anchors, seed), new SurveyDrive(new(anchors, tags, ranges, null), Options), Options);

        var refusal = Assert.Throws<InputException>(() => Run(null)).Message;

        Assert.Contains("(20.0, 22.0)", refusal);
        Assert.Contains("(20.0, 6.0)", refusal);
        Assert.InRange(Errors(Run(1), anchors).Single(), 0, 0.01);
    }

    [Fact]
    public void RefusesAKnownAnchorThatTheRangesContradict()
    {
        var ranges = new RangeSimulator(seed: 4).Drive(Routes.Tour(), 80, period: 2).SelectMany(round => round);
        var plan = Plan(Warehouse.Anchors, seed: 1);
        plan[0] = plan[0] with { Place = plan[0].Place + new Complex(2, 2) };

        Assert.Contains(
            "'A1' is contradicted", Assert.Throws<InputException>(() => Survey.Run(plan, Drive(ranges), Options)).Message);
    }

    [Fact]
    public void TheUncertaintyOfADriveMatchesItsErrors()
    {
        var options = Options with { LastingBias = 0 };
        var results = Enumerable.Range(1, 3).Select(seed => Survey.Run(
            Plan(Warehouse.Anchors, seed),
            Drive(new RangeSimulator(seed).Drive(Routes.Tour(), 80, period: 2).SelectMany(round => round)),
            options));

        Assert.InRange(RmsOfErrorOverUncertainty(results), 0.7, 1.4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheUncertaintyOfDistancesMatchesTheirErrorsDespiteReflections(bool rough)
    {
        var results = Enumerable.Range(1, 10)
            .Select(seed => Survey.Run(Plan(Warehouse.Anchors, rough ? seed : null), Distances(seed), Options));

        Assert.InRange(RmsOfErrorOverUncertainty(results), 0.7, 1.4);
    }

    [Fact]
    public async Task TheCommandWritesAnchorsThatARecordingTakesAndIgnoresTheTruth()
    {
        using var folder = new TempFolder();
        var ranges =
            new RangeSimulator(seed: 5, sigma: 0.02).Drive(Routes.Tour(), 80, period: 2).SelectMany(round => round).ToList();
        RecordingWriter.Write(folder.Path, Warehouse.Anchors, Warehouse.Tags, ranges.ForEach);
        folder.Write("truth.csv", "not a table");

        var run = await AgvEdgeProcess.RunAsync(
            "survey", folder.Path, "--known", string.Join(',', Corners), "--height", "0.3", "--sigma", "0.02", "--out",
            folder["found.csv"]);

        Assert.True(run.ExitCode == 0, run.Error);
        List<string> mistakes = [];
        var found = PointList.Read(folder["found.csv"], PointKind.Anchor, mistakes);
        Assert.Empty(mistakes);
        Assert.Equal(Warehouse.Anchors.Select(anchor => anchor.Id), found.Select(anchor => anchor.Id));
        Assert.All(
            found.Zip(Warehouse.Anchors), pair => Assert.InRange((pair.First.Position - pair.Second.Position).Length, 0, 0.2));
    }

    [Theory]
    [InlineData("C,0,6,2,yes\nD,,,2,", "D,A,10\nD,B,6\nD,C,8", 0, "D,8.000")]
    [InlineData("C,0,6,2,yes\nD,7,7,2,", "D,A,10\nD,B,6", 0, "rests on two")]
    [InlineData("C,0,6,2,yes\nD,,,2,", "C,A,6\nD,A,10\nD,B,6", 2, "mirror image")]
    [InlineData("C,0,6,2,yes\nD,7,7,2,", "C,B,10\nD,A,10", 2, "Measure from 'D'")]
    [InlineData("C,0,6,2,yes\nD,7,7,2,", "C,B,10\nC,A,6", 2, "'D' has no measurements")]
    [InlineData("C,4,0,2,yes\nD,,,2,", "D,A,10\nD,B,6\nD,C,7.211", 2, "lie on one line")]
    [InlineData("C,,,2,yes\nD,,,2,", "D,A,10", 2, "line 4: anchor 'C' is called known")]
    [InlineData("C,1,,2,", "C,A,10", 2, "line 4: only one of x and y")]
    [InlineData("C,0,6,2,perhaps", "C,A,6", 2, "Write yes or no")]
    [InlineData("C,0,6,2,", "C,E,6", 2, "line 2: unknown anchor 'E'")]
    [InlineData("C,0,6,2,", "C,A,6000", 2, "distance [mm]")]
    public async Task TheCommandAnswersDistancesOrSaysWhatIsMissing(
        string anchors, string distances, int exitCode, string expected)
    {
        using var folder = new TempFolder();

        var run = await AgvEdgeProcess.RunAsync(
            "survey",
            "--anchors", folder.Write("anchors.csv", $"id,x,y,z,known\nA,0,0,2,yes\nB,8,0,2,yes\n{anchors}\n"),
            "--distances", folder.Write("distances.csv", $"from,to,distance\n{distances}\n"));

        Assert.Contains(expected, run.Output + run.Error);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal(exitCode != 0, run.Output.Length == 0);
    }

    /// <summary>
    /// The corners known, and the others a metre off in a seeded direction, or with no place if there is no seed.
    /// </summary>
    private static PlannedAnchor[] Plan(IEnumerable<NamedPoint> anchors, int? seed)
    {
        var random = new Random(seed ?? 0);
        return
        [
            .. from anchor in anchors
               let known = Corners.Contains(anchor.Id)
               let place = new Complex(anchor.Position.X, anchor.Position.Y)
               let error = Complex.FromPolarCoordinates(known ? 0 : 1, Math.Tau * random.NextDouble())
               select new PlannedAnchor(anchor.Id, known || seed is not null ? place + error : null, anchor.Position.Z, known),
        ];
    }

    private static SurveyDrive Drive(IEnumerable<RangeMeasurement> ranges) =>
        new(new(Warehouse.Anchors, Warehouse.Tags, ranges, null), Options);

    /// <summary>Every pair, each tenth of them 0.5 to 3 m too long.</summary>
    private static AnchorDistances Distances(int seed)
    {
        var (random, places) = (new Random(seed), Warehouse.Anchors.Positions());
        return new(
        [
            .. from a in Enumerable.Range(0, places.Length)
               from b in Enumerable.Range(0, a)
               let detour = random.NextDouble() < 0.1 ? 0.5 + 2.5 * random.NextDouble() : 0
               select (a, b, (places[a] - places[b]).Length + detour + Normal.Sample(random, 0, 0.1)),
        ]);
    }

    private static IEnumerable<double> Errors(SurveyResult result, IEnumerable<NamedPoint> truth) =>
        result.Anchors.Zip(truth)
            .Where(pair => !pair.First.Known)
            .Select(pair => (pair.First.Point.Position - pair.Second.Position).Length);

    private static double RmsOfErrorOverUncertainty(IEnumerable<SurveyResult> results) => Math.Sqrt(results
        .SelectMany(result => Errors(result, Warehouse.Anchors).Zip(result.Anchors.Where(anchor => !anchor.Known)))
        .Average(pair => Math.Pow(pair.First / pair.Second.Uncertainty, 2)));
}
