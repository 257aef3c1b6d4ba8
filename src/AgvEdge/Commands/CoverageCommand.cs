using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Planning;

namespace AgvEdge.Commands;

internal static class CoverageCommand
{
    private const string Description = """
        Maps the expected position and heading error over the floor, before any anchor is mounted.
        The SVG also shows where a pose could not be vouched for, and the anchor whose loss would hurt most.
        A summary goes to standard error.
        """;

    public static Command Create()
    {
        var options = new CoverageOptions();
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write the SVG to this file, whole or not at all, instead of standard output.",
            HelpName = "FILE",
        };
        var command = options.CreateCommand("coverage", Description);
        command.Add(output);
        command.SetAction(parsed =>
        {
            var (plan, inputs) = options.Plan(parsed);
            Draw(plan, options.Grid(parsed, plan), inputs, parsed.GetValue(output));
        });
        return command;
    }

    private static void Draw(SitePlan plan, FloorGrid grid, IEnumerable<string> inputs, string? path)
    {
        foreach (var warning in plan.Warnings())
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        IEnumerable<string> summary = [];
        if (path is null && !Console.IsOutputRedirected)
        {
            summary = CoverageSummary.Lines(Compute(plan, grid)).Append("For the map, add --out map.svg.");
        }
        else
        {
            // The work is done inside, so that a wrong path is refused before it.
            OutputFile.Write(path, inputs, output =>
            {
                var map = Compute(plan, grid);
                CoveragePicture.Write(map, output);
                summary = CoverageSummary.Lines(map);
            });
        }

        foreach (var line in summary)
        {
            Console.Error.WriteLine(line);
        }
    }

    private static CoverageMap Compute(SitePlan plan, FloorGrid grid)
    {
        using var progress = ProgressBar.OnTerminal("Mapping");
        var map = CoverageMap.Compute(plan, grid, progress);
        return map.Floor.Any()
            ? map
            : throw new InputException("The vehicle fits nowhere between the obstacles. List walls and shelves, not the hall itself, and check --area.");
    }
}
