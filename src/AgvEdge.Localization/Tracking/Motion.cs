using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>A pose on the site, with the rates of its position and turn in the vehicle frame.</summary>
internal readonly record struct Motion(Placement Placement, Point3 Velocity, Point3 Spin)
{
    /// <summary>The pose after some seconds at the same rates, or before if they are negative: along an arc.</summary>
    public Placement After<TSpace>(double seconds, out Rotation halfway)
        where TSpace : struct, ISpace
    {
        if (seconds == 0)
        {
            halfway = Placement.Rotation;
            return Placement;
        }

        var turn = seconds / 2 * Spin;
        var (sin, cos) = TSpace.Dimensions == 2 ? Math.SinCos(turn.Z) : default;
        var half = TSpace.Dimensions == 2 ? Rotation.AboutZ(cos, sin) : Rotation.FromVector(turn);
        halfway = Placement.Rotation * half;
        var chord = seconds / (1 + turn.Dot(turn) / 6);
        return new(Placement.Position + chord * halfway.Apply(Velocity), halfway * half);
    }

    public Motion Moved<TSpace>(in State step)
        where TSpace : struct, ISpace => new(
        Placement.Moved<TSpace>(step),
        Velocity + States<TSpace>.Linear(step, TSpace.Unknowns),
        Spin + States<TSpace>.Angular(step, TSpace.Unknowns));
}
