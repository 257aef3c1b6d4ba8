using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Tracking;

/// <summary>An extended Kalman filter's state and covariance, and their step forward in time.</summary>
internal sealed class Track<TSpace>(Drive drive)
    where TSpace : struct, ISpace
{
    /// <summary>An angle's variance stops here, in rad²: past it a Gaussian says nothing.</summary>
    private const double MostTurnVariance = 1;

    /// <summary>
    /// Changes of speed and of heading are both seldom as large as their densities allow, and hardly ever at once.
    /// </summary>
    private const double BothAtOnce = 0.01;

    private readonly State[] scratch = new State[States<TSpace>.Size];

    public MotionModel<TSpace> Model { get; } = new(drive);

    public double Time { get; private set; }

    public Motion Motion { get; set; }

    public State[] Covariance { get; } = new State[States<TSpace>.Size];

    /// <summary>The columns of the last step's Jacobian.</summary>
    public State[] Transition { get; } = new State[States<TSpace>.Size];

    public double SpeedVariance =>
        Covariance[TSpace.Unknowns][TSpace.Unknowns] + Covariance[TSpace.Unknowns + 1][TSpace.Unknowns + 1];

    /// <summary>Begins with a prior so wide that the ranges which gave the pose can be used again.</summary>
    public void Start(double time, in Placement placement)
    {
        const double PositionVariance = 25;
        (Time, Motion) = (time, new(placement, default, default));
        Array.Clear(Covariance);
        Array.Clear(Transition);
        for (var i = 0; i < TSpace.Unknowns; i++)
        {
            Covariance[i][i] = i < TSpace.Dimensions ? PositionVariance : MostTurnVariance;
            Covariance[TSpace.Unknowns + i][TSpace.Unknowns + i] = Model.StartingVariance(i);
        }
    }

    public void Predict(double time)
    {
        var seconds = Math.Max(time - Time, 0);
        var (before, fade) = (Motion, 1 / (1 + seconds));
        var after = before.After<TSpace>(seconds, out var halfway);
        var way = after.Position - before.Placement.Position;
        Linearise(seconds, way, halfway, fade);

        for (var k = 0; k < scratch.Length; k++)
        {
            States<TSpace>.Multiply(Transition, Covariance[k], ref scratch[k]);
        }

        Array.Clear(Covariance);
        for (var k = 0; k < scratch.Length; k++)
        {
            States<TSpace>.AddOuter(Covariance, 1, scratch[k], Transition[k]);
        }

        AddAccelerations(seconds, halfway);
        Tidy();

        State rates = default;
        States<TSpace>.Set(ref rates, 0, before.Velocity, before.Spin);
        for (var i = 0; i < TSpace.Unknowns; i++)
        {
            rates[i] *= Model.Fades(i) ? fade : 1;
        }

        Time += seconds;
        Motion = new(
            after with { Rotation = after.Rotation.Normalised() }, States<TSpace>.Linear(rates, 0),
            States<TSpace>.Angular(rates, 0));
    }

    public void CopyPoseCovariance(Span<double> covariance)
    {
        var n = TSpace.Unknowns;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                covariance[i * n + j] = covariance[j * n + i] = Covariance[i][j];
            }
        }
    }

    private static Point3 AxisOf(int unknown, in Rotation frame) =>
        (unknown < TSpace.Dimensions ? unknown : unknown + 3 - TSpace.Unknowns) switch
        {
            0 => frame.Forward,
            1 => frame.Left,
            _ => frame.Up,
        };

    private void Linearise(double seconds, Point3 way, in Rotation halfway, double fade)
    {
        var n = TSpace.Unknowns;
        for (var i = 0; i < n; i++)
        {
            Point3 siteAxis = AxisOf(i, Rotation.Identity), ownAxis = seconds * AxisOf(i, halfway);
            var moves = i < TSpace.Dimensions;
            States<TSpace>.Set(ref Transition[i], 0, moves ? siteAxis : siteAxis.Cross(way), moves ? default : siteAxis);
            States<TSpace>.Set(ref Transition[n + i], 0, moves ? ownAxis : 0.5 * ownAxis.Cross(way), moves ? default : ownAxis);
            Transition[n + i][n + i] = Model.Fades(i) ? fade : 1;
        }
    }

    /// <summary>
    /// A kick to a rate s seconds ago has by now changed the rate by 1, its unknown by s and, if it is a turn, the position by
    /// s²/2 across the velocity. Three-point Gauss-Legendre quadrature integrates the square of that exactly.
    /// </summary>
    private void AddAccelerations(double seconds, in Rotation halfway)
    {
        ReadOnlySpan<double> nodes = [0.1127016653792583, 0.5, 0.8872983346207417], weights = [5.0 / 18, 8.0 / 18, 5.0 / 18];
        var (n, velocity) = (TSpace.Unknowns, halfway.Apply(Motion.Velocity));
        for (var i = 0; i < n; i++)
        {
            var (axis, moves) = (AxisOf(i, halfway), i < TSpace.Dimensions);
            var variance = Model.Density(i, Motion) * seconds;
            State kick = default;
            kick[n + i] = 1;
            for (var node = 0; node < nodes.Length; node++)
            {
                var s = nodes[node] * seconds;
                States<TSpace>.Set(ref kick, 0, moves ? s * axis : s * s / 2 * axis.Cross(velocity), moves ? default : s * axis);
                States<TSpace>.AddOuter(Covariance, weights[node] * variance, kick, kick);
            }
        }

        // An unknown speed along an unknown heading also moves the vehicle sideways, which no Jacobian shows.
        State sideways = default;
        States<TSpace>.Set(ref sideways, 0, seconds / 2 * halfway.Left, default);
        States<TSpace>.AddOuter(Covariance, BothAtOnce * Covariance[n][n] * Covariance[n - 1][n - 1], sideways, sideways);
    }

    private void Tidy()
    {
        for (var i = 0; i < Covariance.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                Covariance[i][j] = Covariance[j][i] = (Covariance[i][j] + Covariance[j][i]) / 2;
            }
        }

        for (var i = TSpace.Dimensions; i < TSpace.Unknowns; i++)
        {
            if (Covariance[i][i] > MostTurnVariance)
            {
                var shrink = Math.Sqrt(MostTurnVariance / Covariance[i][i]);
                for (var j = 0; j < Covariance.Length; j++)
                {
                    Covariance[i][j] *= shrink;
                    Covariance[j][i] *= shrink;
                }
            }
        }
    }
}
