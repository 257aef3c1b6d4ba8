namespace AgvEdge.Uwb.Links;

/// <summary>
/// What a pipeline that joins in the middle must know of a tag, to trust the same device and cut the same epochs.
/// </summary>
/// <param name="LastRound">Null before the first.</param>
/// <param name="Reported">Whether it has had its say in the open epoch.</param>
internal readonly record struct TagState(ulong? DeviceId, double? LastRound, double Period, bool Reported);
