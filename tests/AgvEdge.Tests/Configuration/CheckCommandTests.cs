using System.Text.Json;

namespace AgvEdge.Tests.Configuration;

public sealed class CheckCommandTests
{
    [Fact]
    public async Task TheSamplePassesAndVariablesShowInWhatIsPrinted()
    {
        var sample = Path.Combine(Repository.Root, "config", "agv-edge.json");
        var environment = new Dictionary<string, string> { ["AGVEDGE_VEHICLE__ID"] = "agv-9" };
        using var check = AgvEdgeProcess.Start(environment, "check", "--config", sample);

        var result = await check.WaitForExitAsync();

        Assert.True(result.ExitCode == 0, result.Error);
        var printed = JsonElement.Parse(result.Output);
        Assert.Equal("agv-9", printed.GetProperty("vehicle").GetProperty("id").GetString());
        Assert.Equal(115200, printed.GetProperty("tags")[2].GetProperty("baud").GetInt32());
        Assert.Contains("3 tags, 6 anchors", result.Error);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("run")]
    public async Task AWrongConfigurationExitsTwoWithItsMistakesAlone(string command)
    {
        using var folder = new ConfigurationFolder();
        var path = folder.Write(ConfigurationFolder.Minimal.Replace("\"port\"", "\"prot\""));

        var result = await AgvEdgeProcess.RunAsync(command, "--config", path);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Collection(
            result.Error.TrimEnd().Split('\n'),
            line => Assert.StartsWith($"{path}:5: tags[0].prot:", line),
            line => Assert.StartsWith($"{path}:6: tags[1].prot:", line));
    }
}
