using AgvEdge.Localization;

namespace AgvEdge.Analysis.Simulation;

/// <summary>Strings manoeuvres together, starting along the x axis, so that speed and turn rate never jump.</summary>
internal sealed class RouteBuilder(double x, double y, double speed = 0)
{
    private const double Acceleration = 0.5;
    private const double AngularAcceleration = 0.4;

    // How far before a waypoint a corner begins.
    private const double CornerReach = 2.5;

    private readonly List<Manoeuvre> manoeuvres = [];
    private Pose pose = new(new(x, y, Warehouse.Height), 0, 0, 0);
    private Velocity velocity = new(speed, 0, 0);

    /// <summary>Speeds up or slows down in a straight line. A negative speed is in reverse.</summary>
    public RouteBuilder Reach(double newSpeed) => Add(Math.Abs(newSpeed - velocity.Vx) / Acceleration, newSpeed, 0);

    /// <summary>Keeps its speed up to the last waypoint, rounding the others. The first must lie straight ahead.</summary>
    public RouteBuilder Through(params (double X, double Y)[] waypoints) => Follow(waypoints, 0);

    /// <summary>The same, but comes to rest on the last waypoint.</summary>
    public RouteBuilder StopAt(params (double X, double Y)[] waypoints) =>
        Follow(waypoints, velocity.Vx * velocity.Vx / (2 * Acceleration)).Reach(0);

    public RouteBuilder Wait(double seconds) => Add(seconds, 0, 0);

    /// <summary>Turns on the spot.</summary>
    public RouteBuilder Spin(double angle) => Turn(angle, 2 * Math.Sqrt(Math.Abs(angle) / AngularAcceleration));

    public Route Build(bool closed) => new(manoeuvres, closed);

    private RouteBuilder Follow((double X, double Y)[] waypoints, double stopShort)
    {
        foreach (var (corner, next) in waypoints.Zip(waypoints.Skip(1)))
        {
            Approach(corner, CornerReach);
            var course = velocity.Vx > 0 ? pose.Yaw : pose.Yaw + Math.PI;
            var angle = Angle.Wrap(Math.Atan2(next.Y - corner.Y, next.X - corner.X) - course);

            // Half of a corner of length 2 ends on the bisector, which gives that corner's reach; the rest is scaling.
            var half = new Manoeuvre(default, new(1, 0, 0), new(1, 0, angle), 1).PoseAt(1).Position;
            Turn(angle, 2 * CornerReach / (half.X + half.Y * Math.Tan(angle / 2)) / Math.Abs(velocity.Vx));
        }

        return Approach(waypoints[^1], stopShort);
    }

    private RouteBuilder Approach((double X, double Y) target, double stopShort)
    {
        var distance = double.Hypot(target.X - pose.Position.X, target.Y - pose.Position.Y) - stopShort;
        ArgumentOutOfRangeException.ThrowIfNegative(distance);
        return Add(distance / Math.Abs(velocity.Vx), velocity.Vx, 0);
    }

    private RouteBuilder Turn(double angle, double duration) =>
        Add(duration / 2, velocity.Vx, 2 * angle / duration).Add(duration / 2, velocity.Vx, 0);

    private RouteBuilder Add(double duration, double endSpeed, double endTurnRate)
    {
        if (duration > 0)
        {
            Manoeuvre manoeuvre = new(pose, velocity, new(endSpeed, 0, endTurnRate), duration);
            manoeuvres.Add(manoeuvre);
            (pose, velocity) = (manoeuvre.PoseAt(duration), manoeuvre.To);
        }

        return this;
    }
}
