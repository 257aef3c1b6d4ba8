namespace AgvEdge.Localization;

/// <summary>What became of one range of an epoch.</summary>
/// <param name="Used">Whether the pose rests on it.</param>
/// <param name="Residual">The range less the distance that the pose implies, in metres; null without a pose.</param>
public readonly record struct RangeOutcome(bool Used, double? Residual);
