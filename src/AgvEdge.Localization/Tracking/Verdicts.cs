namespace AgvEdge.Localization.Tracking;

/// <summary>Turns each epoch's doubts into a state that does not flicker.</summary>
internal sealed class Verdicts(LocalizerOptions options)
{
    /// <summary>After a doubt, the seconds without one before a pose is ok again.</summary>
    private const double HoldOff = 0.3;

    /// <summary>Bounds that have passed an alert limit must come back to this share of it.</summary>
    private const double Hysteresis = 0.9;

    // Times in files are rounded.
    private const double Rounding = 1e-6;

    private double doubtedAt = double.NegativeInfinity;
    private double okAt = double.NegativeInfinity;
    private bool trusted;
    private bool tooWide;

    public void Reset() => (doubtedAt, okAt, trusted, tooWide) = (double.NegativeInfinity, double.NegativeInfinity, false, false);

    /// <summary>For an epoch in which the track took in a range.</summary>
    public (PoseState, PoseReason?) OfMeasured(double time, PoseReason? doubt, double bound, double yawBound, bool rivalled)
    {
        var margin = tooWide && double.IsFinite(okAt) ? 1 / Hysteresis : 1;
        tooWide = !options.Admits(margin * bound, margin * yawBound);
        doubt ??= !tooWide ? null : rivalled ? PoseReason.Ambiguous : PoseReason.Imprecise;

        // Before the first ok pose there is nothing to flicker from.
        doubtedAt = doubt is not null && double.IsFinite(okAt) ? time : doubtedAt;
        doubt ??= time - doubtedAt < HoldOff - Rounding ? PoseReason.Settling : null;
        (trusted, okAt) = (doubt is null, doubt is null ? time : okAt);
        return (trusted ? PoseState.Ok : PoseState.Unreliable, doubt);
    }

    /// <summary>For an epoch in which it took in none, <paramref name="gap"/> seconds after the last.</summary>
    public (PoseState, PoseReason?) OfPredicted(double time, double gap, PoseReason cause, bool doubted)
    {
        if (doubted)
        {
            (trusted, doubtedAt) = (false, time);
        }

        return (gap > options.MaxCoast + Rounding ? PoseState.Lost : trusted ? PoseState.Coasting : PoseState.Unreliable, cause);
    }
}
