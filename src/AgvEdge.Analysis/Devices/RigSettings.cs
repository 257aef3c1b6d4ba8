using AgvEdge.Analysis.Simulation;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>What a <see cref="TagRig"/> stages.</summary>
/// <param name="Protocols">One for each of the <see cref="Warehouse.Mounts"/> that is to hold a tag.</param>
internal sealed record RigSettings(IReadOnlyList<Protocol> Protocols, Route Route, RangeSimulator Ranges)
{
    /// <summary>The seconds between the rounds of a tag that keeps its own schedule.</summary>
    public double Period { get; init; } = 0.1;

    /// <summary>Whether those rounds are spread over the period, as on a shared radio channel, or made all at once.</summary>
    public bool InTurn { get; init; } = true;

    /// <summary>
    /// For the <see cref="Warehouse"/>'s anchors. Four decimal digits are an id in hexadecimal too, so protocols can be
    /// mixed. A tag does not hear an anchor that its protocol cannot name.
    /// </summary>
    public IReadOnlyList<string> AnchorIds { get; init; } = [.. Warehouse.Anchors.Select((_, index) => $"{1001 + index}")];

    public bool InMemory { get; init; } = !PseudoTerminal.IsSupported;

    /// <summary>A folder for a link to each pseudo-terminal, which unplugging needs. With none, no file is made.</summary>
    public string? LinkFolder { get; init; }

    /// <summary>
    /// The wait between two looks at the lines. They are looked at in turn, because poll serves neither a memory link nor a
    /// terminal on macOS. A dozen bytes take a millisecond on a wire at 115,200 baud.
    /// </summary>
    public Action Pause { get; init; } = () => Thread.Sleep(1);

    /// <summary>Makes each stand-in; another can stage a device that misbehaves.</summary>
    public Func<Protocol, SimulatedTagSettings, ITagSurroundings, ISimulatedTag> StandIn { get; init; } = SimulatedTags.Create;
}
