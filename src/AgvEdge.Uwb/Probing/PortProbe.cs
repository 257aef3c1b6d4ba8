using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Probing;

/// <summary>A tag that was found, and the baud rate at which it was understood.</summary>
internal sealed record FoundTag(TagListener Heard, int Baud);

/// <summary>
/// Finds out what is on one port. It listens at every likely baud rate, and asks only a port that stayed silent.
/// </summary>
/// <param name="open">Opens the port at a baud rate, or throws an <see cref="IOException"/> that says why not.</param>
/// <param name="anchorIds">The anchors to ask for, where the tag ranges on request.</param>
internal sealed class PortProbe(
    Func<int, ITagPort> open, IReadOnlyList<Protocol> protocols, IReadOnlyList<string> anchorIds, CancellationToken stop)
{
    // Longer than the slowest usual round, of one second.
    private const double FullListen = 1.5;

    // A device that talks makes noise at any rate, so after a silent full listen the other rates need only a glance.
    private const double Glance = 0.25;

    // The rates, besides the protocols' own, that LinkTrack modules and serial bridges are set to.
    private static readonly int[] OtherRates = [230_400, 1_000_000, 1_200_000, 1_500_000, 2_000_000, 3_000_000, 57_600, 9600];

    private int noisyListens;
    private bool lastWasNoisy;
    private bool opened;

    /// <summary>Whether the port kept sending something that no protocol knows, beyond one greeting at the start.</summary>
    public bool IsForeign => noisyListens > 1 || lastWasNoisy;

    /// <param name="baud">The only rate to try; null for all the likely ones.</param>
    /// <returns>Null if no tag was found.</returns>
    /// <exception cref="IOException">The port does not open, or has gone.</exception>
    public FoundTag? Run(int? baud)
    {
        int[] rates = baud is { } only ? [only] : [.. protocols.Select(protocol => protocol.DefaultBaud).Union(OtherRates)];
        foreach (var rate in rates)
        {
            if (Listen(rate, protocols, rate == rates[0] || lastWasNoisy ? FullListen : Glance) is { } found)
            {
                // A USB device or a pseudo-terminal is understood at any rate; then the protocol's own is the one to name.
                var protocol = found.Heard.Protocol;
                var usual = baud ?? protocol.DefaultBaud;
                return rate == usual ? found : Listen(usual, [protocol], FullListen) ?? found;
            }
        }

        // A user who names the one protocol knows what is there.
        return IsForeign && protocols.Count > 1 ? null : Ask(baud);
    }

    private FoundTag? Listen(int baud, IReadOnlyList<Protocol> candidates, double seconds)
    {
        using var line = Open(baud);
        if (line is null)
        {
            return null;
        }

        var listeners = TagListener.For(candidates);

        // Opening resets some boards, so one that has begun to talk gets more time.
        double Limit() => line.Received == 0 ? seconds : TagListener.Best(listeners)?.Ranges > 0 ? FullListen : 2 * FullListen;
        while (line.Elapsed < Limit())
        {
            var bytes = line.Read();
            foreach (var listener in listeners)
            {
                listener.Decode(bytes);
            }

            stop.ThrowIfCancellationRequested();
        }

        lastWasNoisy = line.Received > 0;
        noisyListens += lastWasNoisy ? 1 : 0;
        if (TagListener.Best(listeners) is not { } best)
        {
            return null;
        }

        new TagInterview(line, best).AskId();
        return new(best, baud);
    }

    // The DWM1001's binary mode has no checksum and would take other protocols' bytes for commands. It heads the table and
    // has the lowest rate, so it is found before any of them is sent.
    private FoundTag? Ask(int? baud)
    {
        foreach (var protocol in protocols.OrderBy(protocol => protocol.DefaultBaud))
        {
            var rate = baud ?? protocol.DefaultBaud;
            using var line = Open(rate);
            var listener = new TagListener(protocol, anchors: protocol.AddressesOf(anchorIds));
            if (line is not null && new TagInterview(line, listener).Run(stop))
            {
                return new(listener, rate);
            }
        }

        return null;
    }

    /// <summary>Null if a port that has opened before refuses this rate.</summary>
    private ProbeLine? Open(int baud)
    {
        try
        {
            var line = new ProbeLine(open(baud));
            opened = true;
            return line;
        }
        catch (IOException failure) when (opened && failure.InnerException is IOException or ArgumentException)
        {
            return null;
        }
    }
}
