using System.Collections.ObjectModel;

namespace AgvEdge.Uwb.Protocols;

/// <summary>The settings of a dw1000-twr tag, whose ranges the host works out from time stamps.</summary>
internal sealed record TwrSettings
{
    public const int MaxAnchorsPerRound = 16;

    /// <summary>In metres a second. The default is Decawave's value for air.</summary>
    public double SpeedOfLight { get; init; } = 299_702_547;

    /// <summary>The tag's transmit plus receive delay in ticks of 15.65 ps, less what its firmware already applies.</summary>
    public double AntennaDelay { get; init; }

    /// <summary>The same for every anchor that <see cref="AnchorAntennaDelays"/> does not name.</summary>
    public double AnchorAntennaDelay { get; init; }

    /// <summary>By anchor address.</summary>
    public IReadOnlyDictionary<int, double> AnchorAntennaDelays { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    public PowerBias PowerBias { get; init; }

    /// <summary>The most anchors that one request names: 2 to <see cref="MaxAnchorsPerRound"/>.</summary>
    public int AnchorsPerRound { get; init; } = 8;

    /// <summary>The longest that a tag may take to reply, in seconds; the radio is reserved for it until then.</summary>
    public double ReplyTimeout { get; init; } = 0.1;
}

/// <summary>
/// Which of the DW1000's tables of range bias by received power applies: channels 4 and 7 are wide (900 MHz) and the others
/// narrow (500 MHz); the number is the pulse repetition frequency in MHz.
/// </summary>
internal enum PowerBias
{
    None,
    Narrow16,
    Narrow64,
    Wide16,
    Wide64,
}
