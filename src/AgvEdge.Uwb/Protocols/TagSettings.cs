namespace AgvEdge.Uwb.Protocols;

/// <summary>How one tag is reached and spoken to.</summary>
/// <param name="Baud">Null for the protocol's own rate.</param>
/// <param name="DeviceId">When given, a device that says it is another is not used.</param>
internal sealed record TagSettings(string Id, string Port, Protocol Protocol, int? Baud = null, ulong? DeviceId = null)
{
    public int BaudInEffect => Baud ?? Protocol.DefaultBaud;

    /// <summary>
    /// dwm1001: the seconds between results, 0.1 to 60 in steps of 0.1, to store in the module's flash if it holds
    /// another value. Null leaves the module as it is.
    /// </summary>
    public double? UpdateInterval { get; init; }

    /// <summary>Used by dw1000-twr only.</summary>
    public TwrSettings Twr { get; init; } = new();
}
