using System.Diagnostics;
using System.Text.Json;
using AgvEdge.Analysis.Devices;
using AgvEdge.Localization;

namespace AgvEdge.Benchmarks;

/// <summary>Holds each ok pose against the truth at its own time stamp. One thread adds while another waits.</summary>
internal sealed class PoseAudit(TagRig rig)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private long epochs, heard, ok, ranges;
    private double worstMetres, worstRadians, worstShare;

    public long Epochs => Volatile.Read(ref epochs);

    /// <summary>The ok poses whose error in position or heading is beyond their own bound.</summary>
    public long Wrong { get; private set; }

    public void Add(JsonElement pose)
    {
        double Number(string name) => pose.GetProperty(name).GetDouble();
        Volatile.Write(ref epochs, pose.GetProperty("seq").GetInt64() + 1);
        (heard, ranges) = (heard + 1, ranges + pose.GetProperty("ranges").GetInt32());
        if (pose.GetProperty("state").ValueEquals("ok"))
        {
            var truth = rig.TruthAt(pose.GetProperty("timestamp").GetDateTimeOffset());
            var metres = double.Hypot(Number("x") - truth.Position.X, Number("y") - truth.Position.Y);
            var radians = Math.Abs(Angle.Wrap(Number("yaw") - truth.Yaw));
            var share = Math.Max(metres / Number("bound"), radians / Number("yawBound"));
            Wrong += share <= 1 ? 0 : 1;
            (worstMetres, worstRadians, worstShare) =
                (Math.Max(worstMetres, metres), Math.Max(worstRadians, radians), Math.Max(worstShare, share));
            Interlocked.Increment(ref ok);
        }
    }

    /// <returns>False if none has come for a long time.</returns>
    public async Task<bool> NextOkAsync()
    {
        var (before, waited) = (Volatile.Read(ref ok), Stopwatch.StartNew());
        while (Volatile.Read(ref ok) == before && waited.Elapsed < Patience)
        {
            await Task.Delay(10);
        }

        return Volatile.Read(ref ok) > before;
    }

    public override string ToString() =>
        $"{epochs} epochs; {heard} poses heard, of {(double)ranges / heard:F1} ranges on average; {ok} ok, "
        + $"at worst {worstMetres:F3} m and {double.RadiansToDegrees(worstRadians):F1}° off, and at {worstShare:P0} of a bound";
}
