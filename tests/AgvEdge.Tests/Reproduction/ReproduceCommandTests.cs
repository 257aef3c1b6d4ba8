using System.Text.RegularExpressions;
using System.Xml.Linq;
using AgvEdge.Analysis.Reproduction;
using AgvEdge.Analysis.Reproduction.Report;
using AgvEdge.Commands;
using AgvEdge.Tests.Support;

namespace AgvEdge.Tests.Reproduction;

public class ReproduceCommandTests
{
    [Fact]
    public async Task WritesEveryFileAndTheSameSeedGivesTheSameErrors()
    {
        using TempFolder folder = new();
        var result = await AgvEdgeProcess.RunAsync("reproduce", "--out", folder["new"], "--runs", "2", "--seed", "7");
        string Read(string name) => File.ReadAllText(Path.Combine(folder["new"], name));

        Assert.Equal(0, result.ExitCode);
        Assert.EndsWith("100 %", result.Error.TrimEnd(), StringComparison.Ordinal);
        Assert.Equal(1 + 2 * 10 * 3, Read("rmse.csv").Count(letter => letter == '\n'));
        Assert.Equal(1 + 2 * 4 * 300, Read("warehouse-errors.csv").Count(letter => letter == '\n'));
        var figures = Directory.GetFiles(folder["new"], "*.svg");
        Assert.Equal(15, figures.Length);
        Assert.All(
            figures, figure => Assert.Contains(XDocument.Load(figure).Descendants(), node => node.Name.LocalName == "polyline"));
        Assert.Equal(figures.Length, Regex.Count(Read("index.html"), "src=\"data:"));
        Assert.DoesNotMatch("href=|src=\"(?!data:)|>NaN", Read("index.html"));

        var again = ReportPage.Files(Experiments.Run(2, 7, _ => { })).ToList();
        Assert.Equal(again.Select(file => file.Name).Order(), Directory.GetFiles(folder["new"]).Select(Path.GetFileName).Order());
        Assert.All(
            again.Where(file => file.Name != "index.html" && !file.Name.Contains("time", StringComparison.Ordinal)),
            file => Assert.Equal(file.Text, Read(file.Name)));
    }

    [Theory]
    [InlineData("0", "new", "--runs")]
    [InlineData("100001", "new", "--runs")]
    [InlineData("1", "file", "--out")]
    public async Task RefusesBadOptionsBeforeItStarts(string runs, string output, string blamed)
    {
        using TempFolder folder = new();
        folder.Write("file", "kept");

        var result = await AgvEdgeProcess.RunAsync("reproduce", "--runs", runs, "--out", folder[output]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(blamed, result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("0 %", result.Error, StringComparison.Ordinal);
        Assert.Equal(folder["file"], Assert.Single(Directory.GetFileSystemEntries(folder.Path)));
    }

    [Theory]
    [InlineData(false, 5, 0)]
    [InlineData(true, 1, 101)]
    public void ProgressIsRedrawnOnlyOnATerminal(bool terminal, int lines, int redraws)
    {
        using StringWriter output = new() { NewLine = "\n" };
        using (ProgressBar bar = new("Work", output, terminal))
        {
            for (var step = 0; step <= 1000; step++)
            {
                bar.Report(step / 1000.0);
                bar.Report(0);
            }
        }

        Assert.Equal(
            (lines, redraws),
            (output.ToString().Count(letter => letter == '\n'), output.ToString().Count(letter => letter == '\r')));
        Assert.EndsWith("100 %\n", output.ToString(), StringComparison.Ordinal);
    }
}
