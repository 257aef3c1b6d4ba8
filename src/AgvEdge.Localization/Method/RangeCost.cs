using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>
/// χ² = Σ w (δ − d)² about one pose, with its derivatives in the unknowns. With the arm a from the vehicle's origin to
/// a tag and the unit vector u from the anchor to the tag, a row of the paper's G is (u, a × u).
/// </summary>
internal struct RangeCost<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>Keeps a tag that stands on an anchor from dividing by zero.</summary>
    private const double Tiny = 1e-18;

    public double ChiSquare;

    /// <summary>Gᵀ P Δζ: the way downhill.</summary>
    public PoseVector Descent;

    /// <summary>The lower triangle of Gᵀ P G, or of the exact Hessian of χ²/2.</summary>
    public PoseMatrix Hessian;

    /// <summary>Also leaves each row's δ − d in <paramref name="residuals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(EpochRanges epoch, in Placement at, bool exact, double[] residuals)
    {
        if (TSpace.Dimensions == 2)
        {
            InPlane(epoch, at, exact ? 1 : 0, residuals);
        }
        else
        {
            InSpace(epoch, at, exact ? 1 : 0, residuals);
        }
    }

    /// <summary>One row of G.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Slope(Point3 arm, Point3 direction, Span<double> row)
    {
        var turn = arm.Cross(direction);
        (row[0], row[1]) = (direction.X, direction.Y);
        row[TSpace.Unknowns - 1] = turn.Z;
        if (TSpace.Dimensions == 3)
        {
            (row[2], row[3], row[4]) = (direction.Z, turn.X, turn.Y);
        }
    }

    private void InPlane(EpochRanges epoch, in Placement at, double curvature, double[] residuals)
    {
        Vector<double> cos = new(at.Rotation.Forward.X), sin = new(at.Rotation.Forward.Y);
        Vector<double> x = new(at.Position.X), y = new(at.Position.Y);
        Vector<double> cost = default, gx = default, gy = default, gt = default;
        Vector<double> xx = default, yx = default, yy = default, tx = default, ty = default, tt = default;
        for (var i = 0; i < epoch.Count; i += Lanes.Width)
        {
            Vector<double> lx = epoch.TagX.Load(i), ly = epoch.TagY.Load(i), weight = epoch.Weight.Load(i);
            Vector<double> ax = cos * lx - sin * ly, ay = sin * lx + cos * ly;
            Vector<double> dx = x + ax - epoch.AnchorX.Load(i), dy = y + ay - epoch.AnchorY.Load(i);
            var dz = epoch.TagZ.Load(i) - epoch.AnchorZ.Load(i);
            var squared = dx * dx + dy * dy + (dz * dz + new Vector<double>(Tiny));
            var distance = Vector.SquareRoot(squared);
            var inverseSquared = Vector<double>.One / squared;
            var residual = epoch.Metres.Load(i) - distance;
            residuals.Store(i, residual);

            // Everything is in terms of d·u and d·(a × u), so that the root and the division can run side by side.
            var turn = ax * dy - ay * dx;
            var pull = weight * residual * distance * inverseSquared;
            var bend = curvature * pull;
            var stiffness = (weight + bend) * inverseSquared;
            cost += weight * residual * residual;
            (gx, gy, gt) = (gx + pull * dx, gy + pull * dy, gt + pull * turn);
            Vector<double> sx = stiffness * dx, sy = stiffness * dy;
            (xx, yx, yy) = (xx + (sx * dx - bend), yx + sy * dx, yy + (sy * dy - bend));
            (tx, ty) = (tx + (sx * turn + bend * ay), ty + (sy * turn - bend * ax));
            tt += stiffness * turn * turn + bend * (ax * (dx - ax) + ay * (dy - ay));
        }

        ChiSquare = Vector.Sum(cost);
        (Descent[0], Descent[1], Descent[2]) = (Vector.Sum(gx), Vector.Sum(gy), Vector.Sum(gt));
        (Hessian[0], Hessian[3], Hessian[4]) = (Vector.Sum(xx), Vector.Sum(yx), Vector.Sum(yy));
        (Hessian[6], Hessian[7], Hessian[8]) = (Vector.Sum(tx), Vector.Sum(ty), Vector.Sum(tt));
    }

    private void InSpace(EpochRanges epoch, in Placement at, double curvature, double[] residuals)
    {
        this = default;
        for (var i = 0; i < epoch.Count; i++)
        {
            var arm = at.Rotation.Apply(epoch.Tag(i));
            var apart = at.Position + arm - epoch.Anchor(i);
            var distance = Math.Sqrt(apart.Dot(apart) + Tiny);
            var inverse = 1 / distance;
            var residual = residuals[i] = epoch.Metres[i] - distance;
            var pull = epoch.Weight[i] * residual;
            var bend = curvature * pull * inverse;
            Point3 u = inverse * apart, turn = arm.Cross(u);
            Point3 su = (epoch.Weight[i] + bend) * u, st = (epoch.Weight[i] + bend) * turn, ba = bend * arm;
            ChiSquare += pull * residual;
            Add(Descent, 0, pull * u);
            Add(Descent, 3, pull * turn);
            Add(Hessian, 0, su.X * u - new Point3(bend, 0, 0));
            Add(Hessian, 6, su.Y * u - new Point3(0, bend, 0));
            Add(Hessian, 12, su.Z * u - new Point3(0, 0, bend));
            Add(Hessian, 18, st.X * u - new Point3(0, -ba.Z, ba.Y));
            Add(Hessian, 24, st.Y * u - new Point3(ba.Z, 0, -ba.X));
            Add(Hessian, 30, st.Z * u - new Point3(-ba.Y, ba.X, 0));

            // The turns' own curvature: with c = p − q, it is (a·c) I − (a cᵀ + c aᵀ)/2.
            var half = 0.5 * (apart - arm);
            var diagonal = 2 * ba.Dot(half);
            Add(Hessian, 21, st.X * turn - ba.X * half - half.X * ba + new Point3(diagonal, 0, 0));
            Add(Hessian, 27, st.Y * turn - ba.Y * half - half.Y * ba + new Point3(0, diagonal, 0));
            Add(Hessian, 33, st.Z * turn - ba.Z * half - half.Z * ba + new Point3(0, 0, diagonal));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<double> values, int at, Point3 value)
    {
        values[at] += value.X;
        values[at + 1] += value.Y;
        values[at + 2] += value.Z;
    }
}
