namespace AgvEdge;

/// <summary>A user's mistakes, each naming its place and its cure. Shown without a stack trace; the exit code is 2.</summary>
internal sealed class InputException(IReadOnlyList<string> mistakes) : Exception(string.Join('\n', mistakes))
{
    public InputException(string mistake)
        : this([mistake])
    {
    }

    public IReadOnlyList<string> Mistakes { get; } = mistakes;
}
