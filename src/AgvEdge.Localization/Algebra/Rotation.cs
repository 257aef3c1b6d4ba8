using System.Runtime.CompilerServices;

namespace AgvEdge.Localization;

/// <summary>A rotation matrix, held as its columns: the vehicle's axes in the site frame.</summary>
internal readonly record struct Rotation(Point3 Forward, Point3 Left, Point3 Up)
{
    public static Rotation Identity => AboutZ(1, 0);

    public double Yaw => Math.Atan2(Forward.Y, Forward.X);

    public double Pitch => Math.Atan2(-Forward.Z, Forward.HorizontalLength);

    public double Roll => Math.Atan2(Left.Z, Up.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation AboutZ(double cos, double sin) => new(new(cos, sin, 0), new(-sin, cos, 0), new(0, 0, 1));

    public static Rotation FromEuler(double roll, double pitch, double yaw)
    {
        var (sr, cr) = Math.SinCos(roll);
        var (sp, cp) = Math.SinCos(pitch);
        var (sy, cy) = Math.SinCos(yaw);
        return new(
            new(cy * cp, sy * cp, -sp),
            new(cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr),
            new(cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr));
    }

    /// <summary>The quaternion need not have unit length.</summary>
    public static Rotation FromQuaternion(double w, double x, double y, double z)
    {
        var s = 2 / (w * w + x * x + y * y + z * z);
        return new(
            new(1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)),
            new(s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)),
            new(s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)));
    }

    /// <summary>The turn about <paramref name="turn"/> by its length in radians.</summary>
    public static Rotation FromVector(Point3 turn)
    {
        var angle = turn.Length;
        var (sin, cos) = Math.SinCos(angle / 2);
        var scale = angle > 1e-12 ? sin / angle : 0.5;
        return FromQuaternion(cos, scale * turn.X, scale * turn.Y, scale * turn.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation operator *(in Rotation a, in Rotation b) => new(a.Apply(b.Forward), a.Apply(b.Left), a.Apply(b.Up));

    /// <summary>Rid of the rounding that millions of products would pile up.</summary>
    public Rotation Normalised()
    {
        var forward = 1 / Forward.Length * Forward;
        var left = Left - Left.Dot(forward) * forward;
        left = 1 / left.Length * left;
        return new(forward, left, forward.Cross(left));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Apply(Point3 v) => v.X * Forward + v.Y * Left + v.Z * Up;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 ApplyInverse(Point3 v) => new(Forward.Dot(v), Left.Dot(v), Up.Dot(v));

    /// <summary>The angle of the turn that takes this rotation to <paramref name="other"/>.</summary>
    public double AngleTo(in Rotation other) =>
        Math.Acos(Math.Clamp((Forward.Dot(other.Forward) + Left.Dot(other.Left) + Up.Dot(other.Up) - 1) / 2, -1, 1));
}
