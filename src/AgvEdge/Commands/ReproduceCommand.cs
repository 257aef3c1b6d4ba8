using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Reproduction;
using AgvEdge.Analysis.Reproduction.Report;

namespace AgvEdge.Commands;

internal static class ReproduceCommand
{
    private const int MaxRuns = 100_000;

    public static Command Create()
    {
        var folder = new Option<string>("--out", "-o")
        {
            Description = "The folder for the CSV files, the figures and the page. Files of the same names are replaced.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "reproduction",
        };
        var runs = new Option<int>("--runs")
        {
            Description = "The runs for each scene and noise level.",
            HelpName = "N",
            DefaultValueFactory = _ => 1000,
        };
        var seed = new Option<int>("--seed")
        {
            Description = "Seeds the noise. The same seed gives the same errors.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var command = new Command(
            "reproduce", "Runs the experiments of the ERBL-EDMC paper and sets the results beside the paper's.")
        {
            folder, runs, seed,
        };
        command.SetAction(parsed => Reproduce(parsed.GetRequiredValue(folder), parsed.GetValue(runs), parsed.GetValue(seed)));
        return command;
    }

    private static void Reproduce(string folder, int runs, int seed)
    {
        if (runs is < 1 or > MaxRuns)
        {
            throw new InputException($"--runs is {runs}. Give a whole number from 1 to {MaxRuns}.");
        }

        Prepare(folder);
        using (ProgressBar progress = new("Reproducing the paper"))
        {
            progress.Report(0);
            foreach (var (name, text) in ReportPage.Files(Experiments.Run(runs, seed, progress.Report)))
            {
                OutputFile.Write(Path.Combine(folder, name), [], writer => writer.Write(text));
            }

            progress.Report(1);
        }

        Console.WriteLine($"Open {Path.Combine(folder, ReportPage.FileName)}. Its figures and data lie beside it.");
    }

    /// <summary>Finds out before the experiments, not minutes later, whether their results can be written.</summary>
    private static void Prepare(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, $".agv-edge-{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"--out is {UserText.Quote(folder)}, which is no folder that can be written to. Name another.");
        }
    }
}
