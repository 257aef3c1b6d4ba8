using MathNet.Numerics.LinearAlgebra;

namespace AgvEdge.Analysis.Baselines;

/// <param name="DualityGap">⟨X, S⟩: what the primal cost exceeds the dual one by, once both are feasible.</param>
/// <param name="Infeasibility">The largest error of any primal or dual equation.</param>
internal sealed record SdpSolution(
    Matrix<double> Primal, double[] Multipliers, Matrix<double> Slack, double DualityGap, double Infeasibility)
{
    public double Error => Math.Max(Math.Abs(DualityGap), Infeasibility);
}

/// <summary>
/// Minimises ⟨C, X⟩ over X ⪰ 0 with ⟨Aᵢ, X⟩ = bᵢ, along with the dual, S = C − Σ yᵢAᵢ ⪰ 0. It follows the central path from an
/// infeasible start, in the direction of Helmberg, Rendl, Vanderbei and Wolkowicz (1996) with Mehrotra's corrector.
/// The data should be of order 1.
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostIterations = 50;
    private const double Tolerance = 1e-10;

    /// <summary>How much of the way to the cone's boundary a step goes.</summary>
    private const double Reach = 0.95;

    private readonly Matrix<double> cost;
    private readonly SdpConstraint[] constraints;
    private readonly int n;
    private readonly CholeskyFactor cone, schur;

    private InteriorPoint(Matrix<double> cost, SdpConstraint[] constraints) =>
        (this.cost, this.constraints, n, cone, schur) =
            (cost, constraints, cost.RowCount, new(cost.RowCount), new(constraints.Length));

    /// <summary>The best iterate, which the caller judges by its gap and infeasibility.</summary>
    public static SdpSolution Solve(Matrix<double> cost, SdpConstraint[] constraints)
    {
        InteriorPoint method = new(cost, constraints);
        var identity = Matrix<double>.Build.DenseIdentity(cost.RowCount);
        var best = method.Assess(identity, new double[constraints.Length], identity);
        var point = best;
        for (var i = 0; i < MostIterations && best.Error > Tolerance && method.Advance(point) is { } next; i++)
        {
            (point, best) = (next, next.Error < best.Error ? next : best);
        }

        return best;
    }

    private static double[] Entries(Matrix<double> dense) => dense.AsColumnMajorArray();

    private static double Inner(Matrix<double> a, Matrix<double> b) =>
        Vector<double>.Build.Dense(Entries(a)).DotProduct(Vector<double>.Build.Dense(Entries(b)));

    private static Matrix<double> Along(Matrix<double> start, double step, Matrix<double> direction)
    {
        double[] entries = [.. Entries(start)], change = Entries(direction);
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] += step * change[i];
        }

        return Matrix<double>.Build.Dense(start.RowCount, start.RowCount, entries);
    }

    /// <summary>Null once rounding allows no further step.</summary>
    private SdpSolution? Advance(SdpSolution point)
    {
        var (x, y, s, gap, _) = point;
        if (!cone.TryFactor(Entries(s)))
        {
            return null;
        }

        var inverse = Matrix<double>.Build.Dense(n, n, cone.Inverse());
        if (!FactorSchurComplement(Entries(x), Entries(inverse)))
        {
            return null;
        }

        var residual = DualResidual(y, s);
        var drift = x * residual * inverse;
        var (dx, _, ds) = Direction(Matrix<double>.Build.Dense(n, n));
        var predicted = Inner(Along(x, StepLength(x, dx), dx), Along(s, StepLength(s, ds), ds)) / gap;
        var centring = Math.Clamp(predicted * predicted, 0.01, 1) * gap / n;
        (dx, var dy, ds) = Direction(Along(centring * inverse, -1, dx * ds * inverse));
        double primal = StepLength(x, dx), dual = StepLength(s, ds);
        return primal + dual > 0
            ? Assess(Along(x, primal, dx), [.. y.Zip(dy, (value, change) => value + dual * change)], Along(s, dual, ds))
            : null;

        // Newton's step toward X = aim, which is μS⁻¹ on the central path: ΔX = aim − X − X ΔS S⁻¹.
        (Matrix<double> X, double[] Y, Matrix<double> S) Direction(Matrix<double> aim)
        {
            var multipliers = Array.ConvertAll(constraints, each => each.Value - each.Apply(aim) + each.Apply(drift));
            schur.Solve(multipliers);
            var slack = LessConstraints(residual.Clone(), multipliers);
            var change = Along(aim, -1, x * slack * inverse);
            return (Along(Along(-x, 0.5, change), 0.5, change.Transpose()), multipliers, slack);
        }
    }

    /// <summary>trace(Aᵢ X Aⱼ S⁻¹), from the few entries that each constraint has.</summary>
    private bool FactorSchurComplement(double[] x, double[] inverse)
    {
        var m = constraints.Length;
        var matrix = new double[m * m];
        for (var i = 0; i < m; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[i * m + j] = constraints[i].Couple(constraints[j], x, inverse, n);
            }
        }

        return schur.TryFactor(matrix);
    }

    /// <summary>By bisection, which at this size is quicker than the eigenvalue that gives it exactly.</summary>
    private double StepLength(Matrix<double> start, Matrix<double> direction)
    {
        double inside = 0, outside = 1 / Reach;
        if (cone.TryFactor(Entries(start), outside, Entries(direction)))
        {
            return 1;
        }

        while (outside - inside > 0.03 * outside && outside > 1e-6)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = cone.TryFactor(Entries(start), middle, Entries(direction)) ? (middle, outside) : (inside, middle);
        }

        return Reach * inside;
    }

    private SdpSolution Assess(Matrix<double> x, double[] y, Matrix<double> s) => new(
        x, y, s, Inner(x, s),
        Math.Max(constraints.Max(each => Math.Abs(each.Apply(x) - each.Value)), Entries(DualResidual(y, s)).Max(Math.Abs)));

    private Matrix<double> DualResidual(double[] y, Matrix<double> s) => LessConstraints(Along(cost, -1, s), y);

    private Matrix<double> LessConstraints(Matrix<double> matrix, double[] multipliers)
    {
        for (var i = 0; i < constraints.Length; i++)
        {
            constraints[i].AddTo(matrix, -multipliers[i]);
        }

        return matrix;
    }
}
