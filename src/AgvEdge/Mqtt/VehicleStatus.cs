namespace AgvEdge.Mqtt;

/// <summary>The health of a running daemon's tags and anchors. A snapshot: nothing in it may change once offered.</summary>
internal sealed record VehicleStatus(
    DateTimeOffset Timestamp, IReadOnlyList<TagStatus> Tags, IReadOnlyList<AnchorStatus> Anchors)
{
    /// <summary>The standard deviation of a range in use: as configured, or more while the ranges are plainly noisier.</summary>
    public double? Sigma { get; init; }

    /// <summary>What the user must mend that is no single tag's or anchor's fault, with the cure.</summary>
    public string? Problem { get; init; }
}

internal sealed record TagStatus(string Id, string Port, string Protocol)
{
    /// <summary>Whether its port is open.</summary>
    public bool Connected { get; init; }

    /// <summary>Whether its ranges are overdue.</summary>
    public bool Silent { get; init; }

    /// <summary>Rounds a second.</summary>
    public double Rate { get; init; }

    /// <summary>Seconds since its last range; null before the first.</summary>
    public double? Age { get; init; }

    /// <inheritdoc cref="AnchorStatus.Residual"/>
    public double? Residual { get; init; }

    /// <inheritdoc cref="AnchorStatus.RejectedShare"/>
    public double? RejectedShare { get; init; }

    /// <summary>Who the device says it is.</summary>
    public string? DeviceId { get; init; }

    /// <summary>What the user must mend, with the cure.</summary>
    public string? Problem { get; init; }

    /// <summary>Events since the start. The names are published in camel case.</summary>
    public IReadOnlyDictionary<string, long> Counters { get; init; } = new Dictionary<string, long>();
}

internal sealed record AnchorStatus(string Id)
{
    /// <summary>Ranges a second, over all tags.</summary>
    public double Rate { get; init; }

    /// <summary>Seconds since it was last heard; null if never.</summary>
    public double? Age { get; init; }

    /// <summary>The recent mean of its ranges less the distances that the poses imply, in metres.</summary>
    public double? Residual { get; init; }

    /// <summary>The share of its recent ranges that were left out, from 0 to 1.</summary>
    public double? RejectedShare { get; init; }

    /// <inheritdoc cref="TagStatus.Problem"/>
    public string? Problem { get; init; }
}
