using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using static System.FormattableString;

namespace AgvEdge.Web;

/// <summary>The answer of /healthz.</summary>
internal static class HealthCheck
{
    public static Reply Of(LiveBoard board, double epochSeconds) => board.Read((epoch, now) =>
    {
        var estimate = epoch.Pose.Estimate;
        var status = estimate.State is PoseState.Ok or PoseState.Coasting ? 200 : 503;
        return (now - epoch.SolvedAt) switch
        {
            null => Reply.Text(503, "starting: There has been no epoch yet."),

            // Epochs come even without tags, so a gap means that the daemon is stalled and its last word no longer holds.
            { } age when age > Math.Max(1, 3 * epochSeconds) =>
                Reply.Text(503, Invariant($"stale: The last epoch was {age:F1} s ago.")),
            _ when estimate.Reason is { } reason => Reply.Text(status, $"{PoseNames.Of(estimate.State)} {Explain(reason)}"),
            _ => Reply.Text(status, PoseNames.Of(estimate.State)),
        };
    });

    private static string Explain(PoseReason reason) =>
        $"({PoseNames.Of(reason)}): {ReasonAdvice.Of(reason).Meaning} {ReasonAdvice.Of(reason).Cure}";
}
