using AgvEdge.Localization;

namespace AgvEdge.Analysis.Surveying;

/// <summary>Normal equations in three unknowns. A survey solves millions, too many for matrices on the heap.</summary>
internal struct SmallNormals(double damping)
{
    private double xx = damping, yy = damping, zz = damping, xy, xz, yz;
    private Point3 gradient;

    public void Add(Point3 row, double weight, double residual)
    {
        var (x, y, z) = row;
        xx += weight * x * x;
        yy += weight * y * y;
        zz += weight * z * z;
        xy += weight * x * y;
        xz += weight * x * z;
        yz += weight * y * z;
        gradient += weight * residual * row;
    }

    public readonly Point3 Step() => Solve(gradient);

    /// <summary>By LDLᵀ, whose pivots the damping keeps positive.</summary>
    public readonly Point3 Solve(Point3 right)
    {
        var (yOnX, zOnX) = (xy / xx, xz / xx);
        var pivot = yy - yOnX * xy;
        var zOnY = (yz - zOnX * xy) / pivot;
        var second = right.Y - yOnX * right.X;
        var z = (right.Z - zOnX * right.X - zOnY * second) / (zz - zOnX * xz - zOnY * zOnY * pivot);
        var y = second / pivot - zOnY * z;
        return new(right.X / xx - yOnX * y - zOnX * z, y, z);
    }
}
