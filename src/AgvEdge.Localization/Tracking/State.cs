using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// A vector over a track's unknowns: those of the pose, then their rates in the vehicle frame. Zeros pad it to whole
/// hardware vectors. A matrix is a span of these.
/// </summary>
[InlineArray(16)]
internal struct State
{
    private double first;
}

internal static class States<TSpace>
    where TSpace : struct, ISpace
{
    public static int Size => 2 * TSpace.Unknowns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(ref State state, int start, Point3 linear, Point3 angular)
    {
        (state[start], state[start + 1], state[start + TSpace.Unknowns - 1]) = (linear.X, linear.Y, angular.Z);
        if (TSpace.Dimensions == 3)
        {
            (state[start + 2], state[start + 3], state[start + 4]) = (linear.Z, angular.X, angular.Y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 Linear(in State state, int start) => new(state[start], state[start + 1], TSpace.Dimensions == 3 ? state[start + 2] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 Angular(in State state, int start) =>
        TSpace.Dimensions == 3 ? new(state[start + 3], state[start + 4], state[start + 5]) : new(0, 0, state[start + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(in State a, in State b)
    {
        var sum = Vector<double>.Zero;
        for (var i = 0; i < Size; i += Vector<double>.Count)
        {
            sum = Vector.MultiplyAddEstimate(Load(a, i), Load(b, i), sum);
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ref State sum, double factor, in State term)
    {
        for (var i = 0; i < Size; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(new(factor), Load(term, i), Load(sum, i)).StoreUnsafe(ref sum[0], (nuint)i);
        }
    }

    /// <summary>The matrix is given by its columns. The product must not be stored over <paramref name="vector"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<State> matrix, in State vector, ref State product)
    {
        matrix = matrix[..Size];
        for (var i = 0; i < Size; i += Vector<double>.Count)
        {
            Vector<double> even = default, odd = default;
            for (var k = 0; k < Size; k += 2)
            {
                even = Vector.MultiplyAddEstimate(new(vector[k]), Load(matrix[k], i), even);
                odd = Vector.MultiplyAddEstimate(new(vector[k + 1]), Load(matrix[k + 1], i), odd);
            }

            (even + odd).StoreUnsafe(ref product[0], (nuint)i);
        }
    }

    /// <summary>Adds factor × a bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddOuter(Span<State> matrix, double factor, in State a, in State b)
    {
        matrix = matrix[..Size];
        for (var i = 0; i < Size; i += Vector<double>.Count)
        {
            var scaled = factor * Load(a, i);
            for (var k = 0; k < Size; k++)
            {
                Vector.MultiplyAddEstimate(new(b[k]), scaled, Load(matrix[k], i)).StoreUnsafe(ref matrix[k][0], (nuint)i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(in State state, int index) => Vector.LoadUnsafe(in state[0], (nuint)index);
}
