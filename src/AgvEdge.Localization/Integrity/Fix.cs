using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>What one set of ranges says of the pose, with no memory.</summary>
/// <param name="Spread">Of the best explanation alone.</param>
/// <param name="Bound">Over all the explanations that the ranges cannot rule out, as is <paramref name="YawBound"/>.</param>
/// <param name="Doubt">Why it cannot be vouched for, whatever the alert limits.</param>
internal readonly record struct Fix(Hypothesis Best, PoseSpread Spread, double Bound, double YawBound, PoseReason? Doubt)
{
    /// <summary>Rivals within this many metres and radians lie in the same valley, where a track can tell them apart.</summary>
    public const double ValleyWidth = 1.5, ValleyAngle = 0.5;

    public Placement Placement => Best.Fit.Placement;

    /// <summary>Whether a rival, rather than the noise, sets a bound.</summary>
    public bool HasRival =>
        Bound > Math.Max(ValleyWidth, 2 * Spread.Bound) || YawBound > Math.Max(ValleyAngle, 2 * Spread.YawBound);

    /// <summary>What to say if it is not good enough.</summary>
    public PoseReason Objection => Doubt ?? (HasRival ? PoseReason.Ambiguous : PoseReason.Imprecise);

    /// <summary>Whether a track may be believed that starts from it.</summary>
    public bool IsSound => Doubt is null && !HasRival && Bound < 3 * ValleyWidth && YawBound < 3 * ValleyAngle;
}
