using AgvEdge.Localization;

namespace AgvEdge.Analysis.Simulation;

/// <summary>A stretch of driving in which speed and turn rate change evenly, and the wheels never slip sideways.</summary>
internal readonly record struct Manoeuvre(Pose Start, Velocity From, Velocity To, double Duration)
{
    private const int Intervals = 32;

    public Velocity VelocityAt(double time) =>
        new(double.Lerp(From.Vx, To.Vx, time / Duration), 0, double.Lerp(From.Omega, To.Omega, time / Duration));

    /// <summary>The path is a clothoid, which has no closed form; Simpson's rule gives it to under a micrometre.</summary>
    public Pose PoseAt(double time)
    {
        Point3 sum = default;
        for (var i = 0; i <= Intervals; i++)
        {
            var moment = time * i / Intervals;
            var (sin, cos) = Math.SinCos(YawAt(moment));
            var weight = i is 0 or Intervals ? 1 : 2 + 2 * (i % 2);
            sum += weight * VelocityAt(moment).Vx * new Point3(cos, sin, 0);
        }

        return new(Start.Position + time / (3 * Intervals) * sum, 0, 0, Angle.Wrap(YawAt(time)));
    }

    private double YawAt(double time) => Start.Yaw + time * (From.Omega + VelocityAt(time).Omega) / 2;
}
