namespace AgvEdge.Localization;

/// <summary>One measured distance from a tag to an anchor.</summary>
/// <param name="Time">When it was measured, in seconds on any monotonic clock.</param>
/// <param name="Tag">The tag's index in the list given to the <see cref="Localizer"/>.</param>
/// <param name="Anchor">The anchor's index in the list given to the <see cref="Localizer"/>.</param>
/// <param name="Metres">The distance.</param>
/// <param name="FirstPathPower">The received power of the first path in dBm, where the tag reports it.</param>
/// <param name="TotalPower">The total received power in dBm, where the tag reports it.</param>
public readonly record struct RangeMeasurement(
    double Time, int Tag, int Anchor, double Metres, float? FirstPathPower = null, float? TotalPower = null);
