namespace AgvEdge.Localization.Tracking;

/// <summary>
/// How a vehicle's rates change: white accelerations, given as spectral densities, so that one tuning holds at any rate of
/// epochs. A rate that the vehicle cannot keep up, such as a wheeled one's sideways, also dies away.
/// </summary>
internal sealed class MotionModel<TSpace>(Drive drive)
    where TSpace : struct, ISpace
{
    /// <summary>In m²/s³: the speed changes by its root in a second.</summary>
    public const double Acceleration = 0.2;

    /// <summary>In rad²/s³.</summary>
    public const double Turning = 0.2;

    /// <summary>Wheels slip by this many m/s.</summary>
    private const double Slip = 0.004;

    /// <summary>In spatial mode, the densities of the vertical speed and of the rates of roll and pitch.</summary>
    private const double Climbing = 0.05, Tilting = 0.02;

    // Before anything is known of them, in m/s and rad/s.
    private const double UnknownSpeed = 1.5, UnknownSpin = 0.7;

    /// <summary>How far the origin may lie off the fixed axle, in metres.</summary>
    private double offAxle = 0.03;

    /// <summary>
    /// A wheeled track that fails in a turn most likely has its origin off the axle, so it is given more room from then on.
    /// </summary>
    public void Blame(in Motion motion)
    {
        const double Turn = 0.1, FarthestOffAxle = 2;
        offAxle = Math.Abs(motion.Spin.Z) > Turn ? Math.Min(4 * offAxle, FarthestOffAxle) : offAxle;
    }

    /// <summary>Whether the rate of an unknown of the pose dies away, by 1/e in a second.</summary>
    public bool Fades(int unknown) => IsTilt(unknown) || IsSlip(unknown) || IsClimb(unknown);

    public double Density(int unknown, in Motion motion) =>
        IsSlip(unknown) ? 2 * (Slip * Slip + offAxle * offAxle * motion.Spin.Dot(motion.Spin))
        : IsTilt(unknown) ? Tilting
        : IsClimb(unknown) ? Climbing
        : unknown < TSpace.Dimensions ? Acceleration : Turning;

    public double StartingVariance(int unknown) =>
        Fades(unknown) ? Density(
            unknown, default) : unknown < TSpace.Dimensions ? UnknownSpeed * UnknownSpeed : UnknownSpin * UnknownSpin;

    private bool IsSlip(int unknown) => drive == Drive.Wheeled && unknown == 1;

    private static bool IsTilt(int unknown) => TSpace.Dimensions == 3 && unknown is 3 or 4;

    private static bool IsClimb(int unknown) => TSpace.Dimensions == 3 && unknown == 2;
}
