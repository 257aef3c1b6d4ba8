namespace AgvEdge.Localization.Method;

/// <summary>A pose in the form that is quick to compute with.</summary>
internal readonly record struct Placement(Point3 Position, Rotation Rotation)
{
    public Point3 Place(Point3 inVehicle) => Position + Rotation.Apply(inVehicle);

    /// <summary>
    /// Moved by a step in the unknowns. The turn is Cayley's, which agrees with the true one to second order, needs no
    /// trigonometry and cannot overshoot half a circle.
    /// </summary>
    public Placement Moved<TSpace>(ReadOnlySpan<double> step)
        where TSpace : struct, ISpace
    {
        if (TSpace.Dimensions == 3)
        {
            return new(
                Position + new Point3(step[0], step[1], step[2]),
                Rotation.FromQuaternion(2, step[3], step[4], step[5]) * Rotation);
        }

        var scale = 1 / (4 + step[2] * step[2]);
        double cos = (4 - step[2] * step[2]) * scale, sin = 4 * step[2] * scale;
        var forward = Rotation.Forward;
        return new(
            Position + new Point3(step[0], step[1], 0),
            Rotation.AboutZ(cos * forward.X - sin * forward.Y, sin * forward.X + cos * forward.Y));
    }

    public Pose ToPose<TSpace>(Point3 origin)
        where TSpace : struct, ISpace =>
        TSpace.Dimensions == 2
            ? new(origin + Position, 0, 0, Rotation.Yaw)
            : new(origin + Position, Rotation.Roll, Rotation.Pitch, Rotation.Yaw);
}
