using AgvEdge.Uwb.Links;

namespace AgvEdge.Logging;

/// <summary>For a command that goes through stored bytes: each warning once, on standard error.</summary>
internal sealed class ConsoleLinkLog : ILinkLog
{
    private const int MostWarnings = 200;

    private readonly HashSet<string> said = [];

    public void Inform(string message)
    {
    }

    public void Warn(string message)
    {
        if (said.Count < MostWarnings && said.Add(message))
        {
            Console.Error.WriteLine($"Warning: {PlainText.Escape(message)}");
        }
    }
}
