using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using static System.FormattableString;

namespace AgvEdge.Demo;

/// <summary>Holds the messages that a subscriber gets against the truth: a line each second, and the mean error.</summary>
internal sealed class DemoReport(TextWriter output, Func<DateTimeOffset, Pose> truthAt)
{
    private DateTimeOffset? first;
    private int nextSecond;
    private int messages;
    private int okPoses;
    private double distanceSum;
    private double turnSum;

    /// <summary>Whether a message has held a pose.</summary>
    public bool HasBegun => first is not null;

    public void Add(JsonElement message)
    {
        var timestamp = message.GetProperty("timestamp").GetDateTimeOffset();
        var state = message.GetProperty("state").GetString();
        var pose = state == PoseNames.Of(PoseState.Lost) ? default(Pose?) : PoseOf(message);
        if (first is null && pose is null)
        {
            // The tags are still starting.
            return;
        }

        var truth = truthAt(timestamp);
        messages++;
        if (state == PoseNames.Of(PoseState.Ok) && pose is { } good)
        {
            okPoses++;
            distanceSum += Distance(good, truth);
            turnSum += Math.Abs(Angle.Wrap(good.Yaw - truth.Yaw));
        }

        if (first is null)
        {
            first = timestamp;
            output.WriteLine("time    x (m)   y (m)  yaw (deg)    true x  true y   true yaw   error (m)  ranges  state");
        }

        var second = (int)(timestamp - first.Value).TotalSeconds;
        if (second >= nextSecond)
        {
            nextSecond = second + 1;
            var error = pose is { } known ? Distance(known, truth) : default(double?);
            var verdict = message.GetProperty("reason").GetString() is { } reason ? $"{state} ({reason})" : state;
            var ranges = message.GetProperty("ranges").GetInt32();
            output.WriteLine(Invariant($"{second,4} {Columns(pose)}  {Columns(truth)} {error,11:F3} {ranges,7}  {verdict}"));
        }
    }

    public void Finish()
    {
        if (okPoses > 0)
        {
            var (metres, degrees) = (distanceSum / okPoses, double.RadiansToDegrees(turnSum / okPoses));
            output.WriteLine(Invariant($"\n{okPoses} of {messages} poses were ok. Mean error: {metres:F3} m, {degrees:F2} deg."));
        }
        else if (HasBegun)
        {
            output.WriteLine("\nNo pose was ok, so there is no mean error.");
        }
    }

    private static Pose PoseOf(JsonElement message)
    {
        double Read(string name) => message.GetProperty(name).GetDouble();
        return new(new(Read("x"), Read("y"), Read("z")), Read("roll"), Read("pitch"), Read("yaw"));
    }

    private static double Distance(Pose a, Pose b) => (a.Position - b.Position).HorizontalLength;

    private static string Columns(Pose? pose) =>
        Invariant($"{pose?.Position.X,8:F3}{pose?.Position.Y,8:F3}{pose?.Yaw * 180 / Math.PI,11:F1}");
}
