using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>A stand-in that ranges on its own schedule and sends each round unasked.</summary>
/// <param name="maxAnchors">How many of the nearest anchors a round takes.</param>
internal abstract class StreamingTag(SimulatedTagSettings settings, ITagSurroundings surroundings, int maxAnchors) : ISimulatedTag
{
    public double Deadline { get; private set; } = settings.Phase;

    protected SimulatedTagSettings Settings => settings;

    protected ITagSurroundings Surroundings => surroundings;

    public virtual void Receive(ReadOnlySpan<byte> bytes, double now)
    {
    }

    public void Tick(double now)
    {
        var round = (uint)Math.Max(0, Math.Floor((now - settings.Phase) / settings.Period + 1e-6));
        Deadline = settings.Phase + (round + 1) * settings.Period;
        var heard = surroundings.Measure(now);
        surroundings.Send(Encode(round, now, heard[..Math.Min(maxAnchors, heard.Length)].ToArray()));
    }

    protected abstract byte[] Encode(uint round, double now, Reading[] readings);
}
