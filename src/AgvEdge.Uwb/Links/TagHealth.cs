using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <param name="Connected">Whether its port is open.</param>
/// <param name="Silent">Whether its ranges are overdue.</param>
/// <param name="Rate">Rounds a second.</param>
/// <param name="Age">Seconds since its last range; null before the first.</param>
/// <param name="Problem">What the user must mend, with the cure.</param>
internal sealed record TagHealth(
    bool Connected, bool Silent, double Rate, double? Age, ulong? DeviceId, string? Problem,
    IReadOnlyDictionary<TagCounter, long> Counters);
