namespace AgvEdge.Uwb.Protocols;

/// <summary>Suggests which anchor of a large site to try next, by its index in the site's list. Shared by all the tags.</summary>
internal sealed class AnchorSearch
{
    // After this many guesses with nothing heard the vehicle is elsewhere, and only the rotation can find it.
    private const int GuessesPerFind = 256;

    private readonly int[] finds = new int[31];
    private long findCount;
    private long sweep;
    private long guess;
    private long lastGuess;

    // Steps along the list from an anchor that was heard. Zero passes one tag's find on to the others.
    private static ReadOnlySpan<sbyte> Steps => [0, 1, -1, 2, -2, 0, 1, -1, 3, -3, 0, 4, -4, 5, -5, 6, -6];

    public void Found(int anchor)
    {
        finds[findCount++ % finds.Length] = anchor;
        lastGuess = guess + GuessesPerFind;
    }

    /// <summary>The next of all the anchors in rotation.</summary>
    public int NextInRotation(int anchorCount) => (int)(sweep++ % anchorCount);

    /// <summary>An anchor listed near one that was heard: lists tend to follow the aisles.</summary>
    public int NextNearby(int anchorCount)
    {
        if (guess == lastGuess)
        {
            return NextInRotation(anchorCount);
        }

        guess++;
        var near = finds[guess % Math.Min(findCount, finds.Length)] + Steps[(int)(guess % Steps.Length)];
        return Math.Clamp(near, 0, anchorCount - 1);
    }
}
