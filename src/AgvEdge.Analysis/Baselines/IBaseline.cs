using AgvEdge.Localization;

namespace AgvEdge.Analysis.Baselines;

/// <summary>A method that the paper measures itself against. Not thread-safe.</summary>
internal interface IBaseline
{
    /// <summary>The pose from one epoch's ranges, or null if the method cannot solve them.</summary>
    Pose? Solve(ReadOnlySpan<RangeMeasurement> ranges);
}
