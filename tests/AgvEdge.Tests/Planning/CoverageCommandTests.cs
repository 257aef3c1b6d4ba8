using System.Xml.Linq;
using AgvEdge.Analysis.Planning;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;

namespace AgvEdge.Tests.Planning;

public sealed class CoverageCommandTests : IDisposable
{
    private static readonly string Example = Path.Combine(Repository.Root, "config", "warehouse");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheExampleIsThePapersWarehouse()
    {
        List<string> mistakes = [];
        Assert.Equal(Warehouse.Anchors, PointList.Read(Path.Combine(Example, "anchors.csv"), PointKind.Anchor, mistakes));
        Assert.Equal(Warehouse.Tags, PointList.Read(Path.Combine(Example, "tags.csv"), PointKind.Tag, mistakes));
        Assert.Equal(Warehouse.Shelves, ObstacleList.Read(Path.Combine(Example, "obstacles.csv"), Warehouse.Anchors, mistakes));
        Assert.Empty(mistakes);
    }

    [Fact]
    public async Task UtmCoordinatesChangeNothingAndIdsStayText()
    {
        const string Markup = "<script>&</script>";
        folder.Write("tags.csv", "id,x,y,z\nT1,1,0.5,0\nT2,1,-0.5,0\nT3,-1,0,0\n");
        Task<ProcessResult> MapAt(int x, int y)
        {
            folder.Write(
                "anchors.csv", $"id,x,y,z\n0090,{x},{y},3\nB,{x + 10},{y},3\nC,{x + 20},{y},3\n{Markup},{x + 9},{y + 12},3\n");
            return AgvEdgeProcess.RunAsync("coverage", folder.Path, "--step", "1");
        }

        var (local, utm) = (await MapAt(0, 0), await MapAt(512_340, 5_412_340));
        Assert.Equal(0, utm.ExitCode);
        Assert.Equal(local.Error, utm.Error);
        Assert.Contains($"Losing anchor '{Markup}'", utm.Error);
        var texts = XDocument.Parse(utm.Output).Descendants()
            .Where(node => node.Name.LocalName == "text")
            .Select(node => node.Value)
            .ToList();
        Assert.Contains(Markup, texts);
        Assert.Contains("0090", texts);
        Assert.Contains("5412350", texts);
    }

    [Fact]
    public async Task OptionsOverrideAConfiguration()
    {
        var config = Path.Combine(Repository.Root, "config", "agv-edge.json");
        var result = await AgvEdgeProcess.RunAsync(
            "coverage", "-c", config, "--alert-limit", "0.02", "--step", "2", "-o", folder["map.svg"]);
        Assert.Contains("bounds over the alert limits: 100.0 %", result.Error);
        Assert.Contains("height 0.3 m", await File.ReadAllTextAsync(folder["map.svg"]));
    }

    [Theory]
    [InlineData("--step", "0.01", "--step 0.1 or more")]
    [InlineData("--load", "3,6,1,6", "--load is")]
    [InlineData("--area", "5,1,0,9", "--area is")]
    [InlineData("--config", "agv-edge.json", "either")]
    public async Task AWrongOptionWritesNothing(string option, string value, string cause)
    {
        var result = await AgvEdgeProcess.RunAsync("coverage", Example, option, value, "--out", folder["map.svg"]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("1,2,3,,5", "line 2: ymax is empty")]
    [InlineData("1,1,3,4,5", "line 2: the box is empty")]
    [InlineData("5000,15000,6000,12000,5000", "look like millimetres")]
    public void RefusesAWrongObstacle(string row, string cause)
    {
        List<string> mistakes = [];
        ObstacleList.Read(folder.Write("boxes.csv", $"xmin,xmax,ymin,ymax,zmax\n{row}\n"), Warehouse.Anchors, mistakes);
        Assert.Contains(cause, Assert.Single(mistakes));
    }
}
