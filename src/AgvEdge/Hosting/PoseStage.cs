using System.Diagnostics;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;

namespace AgvEdge.Hosting;

/// <summary>
/// Epochs in, numbered poses out. No pose depends on a clock, so a live drive and its replay give the same poses.
/// </summary>
internal sealed class PoseStage(EdgeConfiguration configuration, params IPoseSink[] sinks) : IEpochSink
{
    private readonly Localizer localizer = new(
        configuration.Anchors.Positions(), [.. configuration.Tags.Select(tag => tag.Position)], configuration.Localizer);

    private long seq;

    public void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        var begun = Stopwatch.GetTimestamp();
        var estimate = localizer.Locate(time, ranges);
        var epoch = new SolvedEpoch
        {
            Seq = seq++,
            Estimate = estimate,
            SolveSeconds = Stopwatch.GetElapsedTime(begun).TotalSeconds,
            Sigma = localizer.Sigma,
            Covariance = localizer.Covariance,
            Ranges = ranges[..localizer.Outcomes.Length],
            Outcomes = localizer.Outcomes,
        };
        foreach (var sink in sinks)
        {
            sink.OnPose(epoch);
        }
    }
}

internal interface IPoseSink
{
    /// <summary>Called on the thread that serves the tags, so it must neither block nor allocate.</summary>
    void OnPose(in SolvedEpoch epoch);
}

/// <summary>An epoch and what came of it. <see cref="Outcomes"/> holds one entry for each of <see cref="Ranges"/>.</summary>
internal readonly ref struct SolvedEpoch
{
    public long Seq { get; init; }

    public PoseEstimate Estimate { get; init; }

    public double SolveSeconds { get; init; }

    /// <summary>The standard deviation of a range in use.</summary>
    public double Sigma { get; init; }

    public ReadOnlySpan<double> Covariance { get; init; }

    public ReadOnlySpan<RangeMeasurement> Ranges { get; init; }

    public ReadOnlySpan<RangeOutcome> Outcomes { get; init; }
}
