namespace AgvEdge.Uwb.Links;

/// <summary>An open line to a tag. Only opening and disposing may block.</summary>
internal interface ITagPort : IDisposable
{
    /// <summary>A file descriptor to wait on; -1 if the port must be asked.</summary>
    int Descriptor { get; }

    /// <summary>Whether the port's name has come to mean another device, or none.</summary>
    bool IsReplaced { get; }

    /// <returns>The number of bytes that were waiting; -1 if the line is dead.</returns>
    int Read(Span<byte> buffer);

    /// <summary>What the line will not take now is lost, and the driver's time-out deals with that.</summary>
    void Write(ReadOnlySpan<byte> bytes);
}
