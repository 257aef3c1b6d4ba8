using AgvEdge.Localization;

namespace AgvEdge.Uwb.Epochs;

internal interface IEpochSink
{
    /// <summary>An epoch has closed. <paramref name="time"/> is that of its newest range, or now if it is empty.</summary>
    void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges);
}
