using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>Bounds about one pose, widened until they hold every explanation that is at least a thousandth as likely.</summary>
internal struct Cover(in Placement centre)
{
    /// <summary>How much more than the best an explanation may cost and still count.</summary>
    public const double Window = ChiSquare.Plane999;

    private readonly Placement centre = centre;

    public double Bound { get; private set; }

    public double YawBound { get; private set; }

    /// <summary>The horizontal distance between two poses, and the angle between their headings.</summary>
    public static (double Metres, double Radians) Between(in Placement a, in Placement b)
    {
        Point3 from = a.Rotation.Forward, to = b.Rotation.Forward;
        var turn = Math.Atan2(from.X * to.Y - from.Y * to.X, from.X * to.X + from.Y * to.Y);
        return ((a.Position - b.Position).HorizontalLength, Math.Abs(turn));
    }

    /// <summary>
    /// How far into its own noise an explanation must be followed, in squared standard deviations. Only the side away from the
    /// centre matters, so with the odds e^(−excess/2) that is the z² at which Q(z) = 0.001 ÷ odds; a line is close enough.
    /// </summary>
    public static double Reach(double excess) => 0.83 * (Window - 2.3 - excess);

    /// <summary>
    /// Takes in an explanation that lies this far from the centre and costs <paramref name="excess"/> more than the best.
    /// </summary>
    public void Add(double metres, double radians, in PoseSpread spread, double excess)
    {
        if (excess < Window)
        {
            var squared = Math.Max(Reach(Math.Max(excess, 0)), 0);
            Widen(metres + Math.Sqrt(squared * spread.Horizontal), radians + Math.Sqrt(squared * spread.Yaw));
        }
    }

    public void Add(in Placement placement, in PoseSpread spread, double excess)
    {
        var (metres, radians) = Between(centre, placement);
        Add(metres, radians, spread, excess);
    }

    public void Widen(double bound, double yawBound) =>
        (Bound, YawBound) = (double.MaxNumber(Bound, bound), Math.Min(double.MaxNumber(YawBound, yawBound), Math.PI));
}
