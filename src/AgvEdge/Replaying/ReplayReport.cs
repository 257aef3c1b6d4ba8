using System.Globalization;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Hosting;
using AgvEdge.Localization;

namespace AgvEdge.Replaying;

/// <summary>Writes a replay's poses as CSV, with the <c>seq</c> and <c>timestamp</c> that their messages had.</summary>
internal sealed class ReplayReport(TextWriter output) : IReplaySink
{
    private readonly PoseCsvWriter poses = new(output, "seq,timestamp");

    public ErrorStatistics Statistics { get; } = new(PoseMode.Planar);

    /// <summary>Is given each range, with its time as in the CSV.</summary>
    public Action<RangeMeasurement>? OnRange { get; set; }

    public void OnPose(in SolvedEpoch epoch, in ReplayStamp stamp)
    {
        Span<char> fields = stackalloc char[64];
        fields.TryWrite(CultureInfo.InvariantCulture, $"{stamp.Seq},{stamp.Utc:s}.{stamp.Utc.Millisecond:D3}Z", out var length);
        poses.Write(epoch.Estimate with { Time = epoch.Estimate.Time + stamp.Shift }, fields[..length]);
        Statistics.Add(epoch.Estimate, null);
        foreach (var range in OnRange is null ? [] : epoch.Ranges)
        {
            OnRange!(range with { Time = range.Time + stamp.Shift });
        }
    }
}
