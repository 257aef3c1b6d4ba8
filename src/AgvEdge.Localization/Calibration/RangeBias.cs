namespace AgvEdge.Localization.Calibration;

/// <summary>
/// How much too long a range reads: the sum of an offset, a curve over the range, and a part for each of its two antennas.
/// </summary>
/// <param name="Tags">
/// In the localizer's order, as are <paramref name="Anchors"/>. A range from or to a null one is left as it is.
/// </param>
internal sealed record RangeBias(double Offset, RangeCurve? Curve, AntennaBias?[] Tags, AntennaBias?[] Anchors);
