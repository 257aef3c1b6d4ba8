using AgvEdge.Uwb.Links;

namespace AgvEdge.Analysis.Devices;

/// <summary>The line where there are no pseudo-terminals. Unplugged, it is only silent.</summary>
internal sealed class MemoryLine(string name) : ITagLine
{
    private bool plugged = true;

    public MemoryLink Link { get; } = new();

    public string Port => name;

    public int Read(Span<byte> buffer)
    {
        var count = Link.Read(buffer);
        return plugged ? count : 0;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (plugged)
        {
            Link.Write(bytes);
        }
    }

    public void Unplug(bool hangUp) => plugged = false;

    public void Replug() => plugged = true;

    public void Dispose() => plugged = false;
}
