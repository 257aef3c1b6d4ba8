namespace AgvEdge.Localization.Method;

/// <summary>A local minimum of χ², or where the search for one was given up.</summary>
internal readonly record struct Fit(Placement Placement, double ChiSquare, int Iterations, bool Converged);

/// <summary>
/// Step 3, second half: the pose refined on the ranges. The paper's plain Gauss-Newton crawls where residuals are large
/// and runs away on sparse epochs, so this takes Newton's step where the Hessian is positive definite, Gauss-Newton's
/// elsewhere, and damps either when χ² does not fall.
/// </summary>
internal sealed class Step3PoseRefinement<TSpace>
    where TSpace : struct, ISpace
{
    private const int MaxIterations = 60;

    /// <summary>After a Newton step shorter than this, in metres and radians, the error is about its square.</summary>
    private const double LastStep = 1e-3;

    /// <summary>A step that promises less than this fall in χ² follows a direction that the ranges leave open.</summary>
    private const double LeastFall = 1e-9;

    /// <summary>Damping, as a share of the Hessian's diagonal, that is always there for directions left open.</summary>
    private const double LeastDamping = 1e-9;

    private RangeCost<TSpace> here, there;
    private PoseMatrix scratch;

    /// <summary>Each row's range less its distance, at the pose last measured or assessed.</summary>
    public double[] Residuals { get; } = new double[EpochRanges.Capacity];

    public Fit Refine(EpochRanges epoch, Placement placement, int maxIterations = MaxIterations)
    {
        ref var cost = ref here;
        ref var trialCost = ref there;
        cost.Evaluate(epoch, placement, exact: true, Residuals);
        var newton = true;
        var damping = LeastDamping;
        PoseVector step = default;
        for (var iteration = 1; iteration <= maxIterations; iteration++)
        {
            if (!TryStep(cost, damping, ref step))
            {
                damping = newton ? damping : 100 * damping;
                newton = false;
                cost.Evaluate(epoch, placement, exact: false, Residuals);
                continue;
            }

            var (length, fall) = SizeUp(step, cost.Descent);
            var trial = placement.Moved<TSpace>(step);
            if (newton && damping == LeastDamping && length < LastStep * LastStep)
            {
                return new(trial, Math.Max(cost.ChiSquare - fall, 0), iteration, true);
            }

            if (fall < LeastFall * (1 + cost.ChiSquare))
            {
                return new(placement, cost.ChiSquare, iteration, true);
            }

            trialCost.Evaluate(epoch, trial, exact: true, Residuals);
            if (trialCost.ChiSquare < cost.ChiSquare)
            {
                ref var spare = ref cost;
                cost = ref trialCost;
                trialCost = ref spare;
                (placement, newton, damping) = (trial, true, damping > 1e-4 ? damping / 10 : LeastDamping);
            }
            else
            {
                damping = Math.Max(10 * damping, 1e-2);
            }
        }

        return new(placement, cost.ChiSquare, maxIterations, false);
    }

    /// <summary>Sets <see cref="Residuals"/>.</summary>
    public void Measure(EpochRanges epoch, in Placement placement) => here.Evaluate(epoch, placement, exact: false, Residuals);

    /// <summary>
    /// Sets <see cref="Residuals"/> and gives the covariance (Gᵀ P G)⁻¹. False when the ranges leave a direction open;
    /// the covariance is then huge along it.
    /// </summary>
    public bool Assess(EpochRanges epoch, in Placement placement, Span<double> covariance)
    {
        var n = TSpace.Unknowns;
        here.Evaluate(epoch, placement, exact: false, Residuals);
        Damp(here, 0);
        if (PositiveDefinite.TryInvert(scratch, n, covariance) && covariance[n * n - 1] + covariance[0] + covariance[n + 1] < 1e8)
        {
            return true;
        }

        // As if the position were known to a kilometre and each angle to two radians.
        Damp(here, 1e-8);
        for (var i = 0; i < n; i++)
        {
            scratch[i * n + i] += i < TSpace.Dimensions ? 1e-6 : 0.25;
        }

        PositiveDefinite.TryInvert(scratch, n, covariance);
        return false;
    }

    private static (double SquaredLength, double Fall) SizeUp(in PoseVector step, in PoseVector descent)
    {
        double length = 0, fall = 0;
        for (var i = 0; i < TSpace.Unknowns; i++)
        {
            (length, fall) = (length + step[i] * step[i], fall + step[i] * descent[i]);
        }

        return (length, fall);
    }

    private bool TryStep(in RangeCost<TSpace> cost, double damping, ref PoseVector step)
    {
        Damp(cost, damping);
        step = cost.Descent;
        return PositiveDefinite.TrySolve(scratch, TSpace.Unknowns, step);
    }

    /// <summary>Marquardt's scaling, with a floor so that an unknown that no range touches is damped too.</summary>
    private void Damp(in RangeCost<TSpace> cost, double damping)
    {
        var n = TSpace.Unknowns;
        ((ReadOnlySpan<double>)cost.Hessian)[..(n * n)].CopyTo(scratch);
        var floor = 0.01 * Math.Abs(cost.Hessian[0] + cost.Hessian[n + 1]) + 1e-6;
        for (var i = 0; i < n; i++)
        {
            scratch[i * n + i] += damping * (Math.Abs(scratch[i * n + i]) + floor);
        }
    }
}
