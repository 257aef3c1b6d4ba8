using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Tools;

namespace AgvEdge.Commands;

internal static class DecodeCommand
{
    private const string Description = """
        Writes the ranges in a tag's raw serial bytes as a ranges.csv, timed by the device's clock or else by round.
        Counts of good and damaged frames, and of what was dropped, go to standard error.
        """;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The bytes as the tag sent them; - for standard input." };
        var protocol = ProtocolOption.Create("What the tag speaks.");
        protocol.Required = true;
        var tag = new Option<string>("--tag")
        {
            Description = "The id for the tag column. The device's own when absent, or 0 if it gives none.",
            HelpName = "ID",
        };
        var period =
            NumberOption.Create("--period", "S", 0.1, 0.001, 600, "The seconds between rounds, if the tag has no clock.");
        var output = new Option<string>("--out", "-o")
        {
            Description = "Write the ranges to this file, whole or not at all, instead of standard output.",
            HelpName = "FILE",
        };
        var command = new Command("decode", Description) { file, protocol, tag, period, output };
        command.SetAction(parsed =>
        {
            var (path, id) = (parsed.GetRequiredValue(file), parsed.GetValue(tag)?.Trim());
            if (id is not null && (id.Length == 0 || id.Any(char.IsControl)))
            {
                throw new InputException($"--tag is {UserText.Quote(id)}. Give one line of text, like front-left.");
            }

            var decoder = new RawDecoder(ProtocolOption.Find(parsed.GetRequiredValue(protocol)), parsed.GetValue(period), id);
            using var input = path == "-" ? Console.OpenStandardInput() : UserText.OpenBytes(path);
            OutputFile.Write(parsed.GetValue(output), [path], rows => decoder.Decode(input, rows));
            foreach (var line in decoder.Describe())
            {
                Console.Error.WriteLine(line);
            }
        });
        return command;
    }
}
