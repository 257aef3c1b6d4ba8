using System.Text;
using AgvEdge.Analysis.Planning;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Recordings;

public sealed class RecordingTests : IDisposable
{
    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["byte-order mark"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16 with tabs"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.Replace(',', '\t'))],
        ["Windows-1252 title"] = text => Encoding.Latin1.GetBytes($"Halle Süd, März\r\n\r\n{text.Replace("\n", "\r\n")}"),
        ["decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',')),
        ["empty rows"] = text => Utf8(text.Replace("\n", "\n,,,\n\n")),
        ["upper case and spaces"] = text => Utf8(text.ToUpperInvariant().Replace(",", " , ")),
        ["quotes and an extra column"] = text => EachLine(text, line => $"\"{line.Replace(",", "\",\"")}\",\"a, note\""),
        ["columns reversed"] = text => EachLine(text, line => string.Join(',', line.Split(',').Reverse())),
        ["units"] = text => Utf8(text.Replace(",x,", ",X (m),").Replace("time,", "Time [s],")),
    };

    private readonly TempFolder folder = RecordingFolder.Simulate(epochs: 10);

    public static TheoryData<string> SavingNames => [.. Savings.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(SavingNames))]
    public void ReadsFilesAsPeopleSaveThem(string saving)
    {
        var clean = Numbers(Recording.Open(folder.Path));
        foreach (var path in Recording.Files(folder.Path))
        {
            File.WriteAllBytes(path, Savings[saving](File.ReadAllText(path)));
        }

        Assert.Equal(clean, Numbers(Recording.Open(folder.Path)));
    }

    [Theory]
    [MemberData(nameof(SavingNames))]
    public void ReadsObstaclesAsPeopleSaveThem(string saving)
    {
        List<string> mistakes = [];
        File.WriteAllBytes(folder["boxes.csv"], Savings[saving]("X min [mm],x_max,ymin,ymax,zmin,zmax\n5500,15.25,6,12,0,4.5\n"));
        Assert.Equal(
            [new(new(5.5, 6, 0), new(15.25, 12, 4.5))], ObstacleList.Read(folder["boxes.csv"], Warehouse.Anchors, mistakes));
        Assert.Empty(mistakes);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void TheConfigurationTakesTheSameEncodings(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = File.ReadAllText(Path.Combine(Repository.Root, "config", "agv-edge.json")).Replace("hall-1", "Süd");
        File.WriteAllBytes(folder["agv-edge.json"], [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        Assert.Equal("Süd", ConfigurationReader.Load(folder["agv-edge.json"], new Dictionary<string, string>()).MapId);
    }

    [Fact]
    public void NamesTheSpreadsheetWhereAnIdHasTwoReadings()
    {
        folder.Write("anchors.csv", "id,x,y,z\n1E03,0,0,0\n10E2,5,0,0\n");
        folder.Write("ranges.csv", "time,tag,anchor,range\n0,T1,1000,1\n");
        var mistake = Assert.Single(Assert.Throws<InputException>(() => Recording.Open(folder.Path)).Mistakes);
        Assert.Contains("line 2: unknown anchor '1000'. A spreadsheet", mistake);
    }

    [Fact]
    public void ATruthMayCountWholeTurns()
    {
        folder.Write("truth.csv", "time,x,y,z,yaw\n0,2,1,0,3\n1,2,1,0,5.5\n2,2,1,0,8\n");
        Assert.Equal(Math.Sin(8), Math.Sin(Recording.Open(folder.Path).Truth.Last().Pose.Yaw), 1e-12);
    }

    [Fact]
    public async Task HeightsInMillimetresAreRefusedButElevationsAreNot()
    {
        folder.Write("anchors.csv", File.ReadAllText(folder["anchors.csv"]).Replace(",6\n", ",6000\n"));
        var result = await AgvEdgeProcess.RunAsync("solve", folder.Path);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("z looks like millimetres", result.Error);
        Assert.Contains("z looks like millimetres", (await AgvEdgeProcess.RunAsync("bench", folder.Path)).Error);
        Assert.Equal(0, (await AgvEdgeProcess.RunAsync("solve", folder.Path, "--height", "5994.3")).ExitCode);
    }

    [Fact]
    public void ShuffledRowsGiveTheSameRecording()
    {
        var clean = Numbers(Recording.Open(folder.Path));
        foreach (var path in new[] { folder["ranges.csv"], folder["truth.csv"] })
        {
            var lines = File.ReadAllLines(path);
            new Random(2).Shuffle(lines.AsSpan(1));
            File.WriteAllLines(path, lines);
        }

        Assert.Equal(clean, Numbers(Recording.Open(folder.Path)));
    }

    [Fact]
    public void SortingKeepsRoundsOfOneMomentWhole()
    {
        folder.Write("ranges.csv", "time,tag,anchor,range\n1,T1,A1,5\n0,T1,A1,1\n0,T1,A2,2\n0,T1,A1,3\n0,T1,A2,4\n");
        Assert.Equal([1, 2, 3, 4, 5], Recording.Open(folder.Path).Ranges.Select(range => range.Metres));
    }

    [Fact]
    public void SortedRangesAreNotHeldInMemory()
    {
        var recording = Recording.Open(folder.Path);
        Assert.Equal(
            File.ReadAllLines(folder["ranges.csv"]).Length - 1, ((IReadOnlyCollection<RangeMeasurement>)recording.Ranges).Count);
        folder.Write("ranges.csv", "time,tag,anchor,range\n0,T1,A1,7\n");
        Assert.Equal(7, Assert.Single(recording.Ranges).Metres);
    }

    [Fact]
    public void ReadsPowersAndConvertsUnits()
    {
        folder.Write(
            "ranges.csv", "time [ms],tag,anchor,range [mm],fp_power,rx_power\n500,t2,a3,2500,-82.5,-80\n750,T1,A1,0,,\n");
        RangeMeasurement[] expected = [new(0.5, 1, 2, 2.5, -82.5f, -80), new(0.75, 0, 0, 0)];
        Assert.Equal(expected, Recording.Open(folder.Path).Ranges);
    }

    [Fact]
    public void MatchesIdsThatASpreadsheetTookForNumbers()
    {
        folder.Write("anchors.csv", "id,x,y,z\n0090,0,0,0\n1E03,5,0,0\n0xCD37,0,5,0\n#4,5,5,0\n");
        folder.Write("ranges.csv", "time,tag,anchor,range\n0,T1,90,1\n0,T1,1000,1\n0,T1,cd37,1\n0,T1,#4,1\n");
        Assert.Equal([0, 1, 2, 3], Recording.Open(folder.Path).Ranges.Select(range => range.Anchor));
    }

    [Fact]
    public void NamesEveryMistakeAtOnce()
    {
        folder.Write("anchors.csv", "id,x,y,z\nA1,0,0,0\na1,5,0,0\nA3,1,,0\n");
        folder.Write("tags.csv", "id,x,y,z\nT1,0,0,0\n");
        folder.Write("ranges.csv", "time,tag,anchor,range\n0,T1,A9,1\n0,T1,A9,1\n\n0,T7,A3,1\n0,T1,A3,far\n");
        folder.Write("truth.csv", "time,x,y,z\n");
        string[] expected =
        [
            "anchors.csv, line 4: y is empty",
            "anchors.csv, line 3: the anchor id 'a1' is repeated",
            "tags.csv: fewer than two tags",
            "ranges.csv, line 2: unknown anchor 'A9'",
            "ranges.csv, line 5: unknown tag 'T7'",
            "ranges.csv, line 6: range is 'far'",
            "truth.csv, line 1: the header has no column 'yaw'",
        ];
        var mistakes = Assert.Throws<InputException>(() => Recording.Open(folder.Path)).Mistakes;
        Assert.Equal(expected.Length, mistakes.Count);
        Assert.All(expected.Zip(mistakes), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Theory]
    [InlineData("ranges.csv", "time,tag,anchor,range\n", "no rows")]
    [InlineData("ranges.csv", "", "no header")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n# a, b\n#c\n#DIV/0!,T1,A1,5\n", "line 4: time is '#DIV/0!'")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n0,T1,A1,NaN\n", "not a number")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n0,T1,A1,1e999\n", "not a number")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n0,T1,A1,5200\n", "millimetres")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n0,T1,A1,5,2\n", "more cells")]
    [InlineData("ranges.csv", "time,tag,anchor,range\n1700000000000,T1,A1,5\n", "time [ms]")]
    [InlineData("tags.csv", "id,x,y,z\nT1,0,0,0\nT2,0.01,0,1\nT3,0,0.01,0\n", "too close")]
    [InlineData("anchors.csv", "id,x,y,z\nA1,1,1,1\nA2,1,1,1\n", "same place")]
    [InlineData("anchors.csv", "id,x,y,z\nA1,0,0,3000\nA2,9000,0,3000\n", "millimetres")]
    [InlineData("tags.csv", "id,x,y,z\nT1,800,0,0\nT2,-800,0,0\n", "millimetres")]
    [InlineData("truth.csv", "time,x,y,z,yaw\n0,2500,14500,300,0\n", "line 2: most positions")]
    [InlineData("truth.csv", "time,x,y,z,yaw\n0,2,1,0,0\n1,2,1,0,90\n", "line 3: yaw is more than a turn")]
    public void Refuses(string file, string text, string cause)
    {
        folder.Write(file, text);
        var mistakes = Assert.Throws<InputException>(() => Recording.Open(folder.Path)).Mistakes;
        Assert.Contains(file, mistakes[0]);
        Assert.Contains(cause, mistakes[0]);
    }

    [Fact]
    public void DamagedFilesAreReadOrRefused()
    {
        var random = new Random(3);
        var refused = 0;
        for (var round = 0; round < 120; round++)
        {
            var path = Recording.Files(folder.Path).ElementAt(round % 4);
            var clean = File.ReadAllBytes(path);
            var damaged = clean[..random.Next(clean.Length / 2, clean.Length + 1)];
            for (var count = random.Next(4); count > 0; count--)
            {
                damaged[random.Next(damaged.Length)] = round % 3 == 0 ? (byte)random.Next() : "\",;\n\r.-e0\0"u8[random.Next(10)];
            }

            File.WriteAllBytes(path, damaged);
            var failure = Record.Exception(() => Recording.Open(folder.Path).Solve(new(), 0.1, _ => { }));
            Assert.True(failure is null or InputException, $"Round {round}: {failure}");
            refused += failure is null ? 0 : 1;
            File.WriteAllBytes(path, clean);
        }

        Assert.InRange(refused, 40, 119);
    }

    [Fact]
    public void InterpolatesTheTruthTheShortWayRound()
    {
        using var truth = new TruthCursor([new(1, new(new(0, 0, 0), 0, 0, 3)), new(3, new(new(4, 2, 0), 0, 0, -3))]);
        Assert.Null(truth.PoseAt(0.9));
        Assert.Equal(new(3, 1.5, 0), truth.PoseAt(2.5)!.Value.Position);
        Assert.Equal(-3 - (Math.Tau - 6) / 4, truth.PoseAt(2.5)!.Value.Yaw, 1e-12);
        Assert.Equal(-3, truth.PoseAt(3)!.Value.Yaw);
        Assert.Null(truth.PoseAt(3.1));
        Assert.Equal(3, truth.PoseAt(1)!.Value.Yaw);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] EachLine(string text, Func<string, string> change) =>
        Utf8(string.Join('\n', text.TrimEnd().Split('\n').Select(change)));

    private static object[] Numbers(Recording recording) =>
        [.. recording.Anchors, .. recording.Tags, .. recording.Ranges, .. recording.Truth!];
}
