namespace AgvEdge.Localization;

/// <summary>The vehicle frame in the site frame. Vehicle to site is Rz(yaw) Ry(pitch) Rx(roll).</summary>
/// <param name="Position">The vehicle frame's origin.</param>
/// <param name="Roll">Radians.</param>
/// <param name="Pitch">Radians.</param>
/// <param name="Yaw">Radians, counter-clockwise from the site's x axis, within ±π.</param>
public readonly record struct Pose(Point3 Position, double Roll, double Pitch, double Yaw)
{
    internal Rotation Rotation => Rotation.FromEuler(Roll, Pitch, Yaw);

    /// <summary>Where a point of the vehicle is on the site.</summary>
    public Point3 ToSite(Point3 inVehicle) => Position + Rotation.Apply(inVehicle);
}
