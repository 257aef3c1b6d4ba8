using AgvEdge.Localization;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace AgvEdge.Hosting;

/// <param name="Slope">How the distance changes with the vehicle's x, y and yaw.</param>
internal readonly record struct RangeResidual(int Tag, int Anchor, double Metres, Point3 Slope);

/// <summary>
/// How well an offset on some of the ranges explains a stretch's residuals. The pose takes up part of any offset and passes it
/// on to sound ranges, so a shift of the pose is fitted too.
/// </summary>
internal sealed class OffsetFit(IEnumerable<RangeResidual> stretch)
{
    private const int LeastInPair = 5;

    /// <summary>Keeps the equations solvable where the offset cannot be told from a shift.</summary>
    private const double Ridge = 0.01;

    private readonly RangeResidual[] pairs = [.. stretch
        .GroupBy(range => (range.Tag, range.Anchor))
        .Where(pair => pair.Count() >= LeastInPair)
        .Select(pair => pair.ElementAt(pair.Count() / 2) with { Metres = pair.Select(range => range.Metres).Median() })];

    /// <summary>Whether there are twice as many pairs of a tag and an anchor as unknowns.</summary>
    public bool Suffices => pairs.Length >= 8;

    /// <returns>The offset, and the sum of the squares that it leaves unexplained.</returns>
    public (double Metres, double Left) On(Func<RangeResidual, bool> affected)
    {
        var design = Matrix<double>.Build.DenseOfRowArrays(
            pairs.Select(pair => new[] { affected(pair) ? 1 : 0, pair.Slope.X, pair.Slope.Y, pair.Slope.Z }));
        var residuals = Vector<double>.Build.DenseOfEnumerable(pairs.Select(pair => pair.Metres));
        var normal = design.TransposeThisAndMultiply(design) + Matrix<double>.Build.DenseDiagonal(design.ColumnCount, Ridge);
        var fitted = normal.Solve(design.TransposeThisAndMultiply(residuals));
        var left = residuals - design * fitted;
        return (fitted[0], left * left);
    }
}
