namespace AgvEdge.Analysis.Devices;

/// <summary>A serial line as the device has it. No call blocks.</summary>
internal interface ITagLine : IDisposable
{
    /// <summary>What the host opens.</summary>
    string Port { get; }

    /// <summary>The number of bytes that were waiting, perhaps none.</summary>
    int Read(Span<byte> buffer);

    /// <summary>What the host has no room for is lost, as on a wire.</summary>
    void Write(ReadOnlySpan<byte> bytes);

    /// <summary>Takes the port away.</summary>
    /// <param name="hangUp">Whether a host that has it open gets an error, rather than silence.</param>
    void Unplug(bool hangUp);

    /// <summary>Brings the port back under its name.</summary>
    void Replug();
}
