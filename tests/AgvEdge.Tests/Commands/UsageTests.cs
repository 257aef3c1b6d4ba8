namespace AgvEdge.Tests.Commands;

public class UsageTests
{
    [Theory]
    [InlineData("", "The commands are demo, run")]
    [InlineData("solv drive", "Did you mean 'solve'?")]
    [InlineData("solve drive --hieght 1", "Did you mean '--height'?")]
    public async Task AWrongCommandLineExitsTwoWithAHint(string line, string hint)
    {
        var result = await AgvEdgeProcess.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
    }
}
