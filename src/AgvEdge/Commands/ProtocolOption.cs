using System.CommandLine;
using AgvEdge.Analysis.Csv;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Commands;

internal static class ProtocolOption
{
    public static Option<string> Create(string description) =>
        new("--protocol") { Description = $"{description} One of {Protocol.Names}.", HelpName = "NAME" };

    /// <exception cref="InputException">No protocol has this name.</exception>
    public static Protocol Find(string name) => Protocol.Find(name.Trim())
        ?? throw new InputException($"--protocol is {UserText.Quote(name)}. Give one of {Protocol.Names}.");
}
