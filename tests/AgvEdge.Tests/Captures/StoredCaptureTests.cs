using System.Globalization;

namespace AgvEdge.Tests.Captures;

/// <summary>
/// Replays each NAME.agvcap in the folder Cases against NAME.csv. The captures are never rewritten: they also prove that old ones
/// open.
/// </summary>
public class StoredCaptureTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "AgvEdge.Tests", "Captures", "Cases");

    public static TheoryData<string> Cases => [.. Directory.GetFiles(Folder, "*.agvcap").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task ItGivesItsPoses(string name)
    {
        var expected = PoseRows.Parse(await File.ReadAllTextAsync(Path.Combine(Folder, Path.ChangeExtension(name, "csv"))));
        var actual = PoseRows.Parse((await AgvEdgeProcess.RunAsync("replay", Path.Combine(Folder, name))).Output);

        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        foreach (var (wanted, got) in expected.Zip(actual))
        {
            // Processors round differently in the last digits.
            Assert.All(wanted, cell => Assert.True(
                cell.Value == got[cell.Key] || Math.Abs(Number(cell.Value) - Number(got[cell.Key])) < 1e-3,
                $"At {wanted["time"]} s, {cell.Key} is '{got[cell.Key]}' and not '{cell.Value}'."));
        }
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
