using AgvEdge.Localization.Method;

namespace AgvEdge.Localization;

/// <summary>One way from an epoch to a pose.</summary>
internal abstract class Estimator
{
    /// <summary>The standard deviation of a range that is in use.</summary>
    public abstract double Sigma { get; }

    /// <summary>
    /// Fills <paramref name="covariance"/> unless the pose is lost, and the <paramref name="outcomes"/> of the ranges it weighed.
    /// </summary>
    public abstract PoseEstimate Locate(
        double time, ReadOnlySpan<RangeMeasurement> ranges, Span<double> covariance, Span<RangeOutcome> outcomes);

    /// <summary>A pose from ranges taken as simultaneous holds best for their mean time.</summary>
    protected static double MeanTime(EpochRanges epoch, ReadOnlySpan<RangeMeasurement> ranges)
    {
        var first = ranges[epoch.Source[0]].Time;
        var sum = 0.0;
        foreach (var source in epoch.Source.AsSpan(0, epoch.Count))
        {
            sum += ranges[source].Time - first;
        }

        return double.IsFinite(sum) ? first + sum / epoch.Count : first;
    }
}
