namespace AgvEdge.Mqtt;

/// <summary>Whom the daemon takes for the broker, and how it proves who it is itself.</summary>
internal sealed record TlsSettings
{
    /// <summary>Null trusts the system's roots.</summary>
    public string? CaFile { get; init; }

    /// <summary>Null expects the broker's host.</summary>
    public string? ServerName { get; init; }

    public Revocation Revocation { get; init; }

    public string? CertificateFile { get; init; }

    /// <summary>Null looks for the key in <see cref="CertificateFile"/>.</summary>
    public string? KeyFile { get; init; }
}

internal enum Revocation
{
    None,
    Online,
}
