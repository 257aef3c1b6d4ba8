namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// One protocol's side of the talk with one tag. It is handed bytes and monotonic times in seconds, knows no port or
/// clock, and allocates nothing after construction, so the same calls always give the same rounds.
/// </summary>
internal interface ITagDriver
{
    /// <summary>When <see cref="Tick"/> is next due; infinity for never.</summary>
    double Deadline { get; }

    /// <summary>The port has just been opened: forget everything. Never called when only decoding a file.</summary>
    void Start(double now);

    void Receive(ReadOnlySpan<byte> bytes, double now);

    /// <summary>Must move <see cref="Deadline"/> past <paramref name="now"/>.</summary>
    void Tick(double now);
}
