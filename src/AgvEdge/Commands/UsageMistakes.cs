using System.CommandLine;
using AgvEdge.Configuration.Schema;

namespace AgvEdge.Commands;

/// <summary>What to tell someone whose command line does not parse.</summary>
internal static class UsageMistakes
{
    public static IEnumerable<string> Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var names = command.Subcommands.Select(each => each.Name).Concat(command.Options.Select(each => each.Name)).ToList();
        var guesses = parsed.UnmatchedTokens.Take(1).Select(token => Spelling.Nearest(token, names)).OfType<string>();
        return
        [
            .. parsed.Errors.Select(error => error.Message),
            .. guesses.Select(name => $"Did you mean '{name}'?"),
            command is RootCommand
                ? $"The commands are {string.Join(", ", command.Subcommands.Select(each => each.Name))}. See 'agv-edge --help'."
                : $"See 'agv-edge {command.Name} --help'.",
        ];
    }
}
