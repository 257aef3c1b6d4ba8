using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AgvEdge.Localization.Tracking;

/// <summary>
/// A vector over a track's unknowns: those of the pose, then their rates in the vehicle frame. A matrix is a span of
/// these. Six or twelve numbers fill vectors of 128 bits exactly, which measures faster than padding them to wider ones.
/// </summary>
[InlineArray(12)]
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
    public static Point3 Linear(in State state, int start) =>
        new(state[start], state[start + 1], TSpace.Dimensions == 3 ? state[start + 2] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 Angular(in State state, int start) =>
        TSpace.Dimensions == 3 ? new(state[start + 3], state[start + 4], state[start + 5]) : new(0, 0, state[start + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(in State a, in State b)
    {
        var sum = Vector128<double>.Zero;
        for (var i = 0; i < Size; i += 6)
        {
            sum += Load(a, i) * Load(b, i) + Load(a, i + 2) * Load(b, i + 2) + Load(a, i + 4) * Load(b, i + 4);
        }

        return Vector128.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ref State sum, double factor, in State term)
    {
        for (var i = 0; i < Size; i += 6)
        {
            Accumulate(ref sum, i, Vector128.Create(factor), Load(term, i), Load(term, i + 2), Load(term, i + 4));
        }
    }

    /// <summary>The matrix is given by its columns. The product must not be stored over <paramref name="vector"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<State> matrix, in State vector, ref State product)
    {
        matrix = matrix[..Size];
        for (var i = 0; i < Size; i += 6)
        {
            Vector128<double> first = default, second = default, third = default;
            for (var k = 0; k < Size; k++)
            {
                var factor = Vector128.Create(vector[k]);
                first = Vector128.MultiplyAddEstimate(factor, Load(matrix[k], i), first);
                second = Vector128.MultiplyAddEstimate(factor, Load(matrix[k], i + 2), second);
                third = Vector128.MultiplyAddEstimate(factor, Load(matrix[k], i + 4), third);
            }

            Store(ref product, i, first, second, third);
        }
    }

    /// <summary>Adds factor × a bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddOuter(Span<State> matrix, double factor, in State a, in State b)
    {
        matrix = matrix[..Size];
        for (var i = 0; i < Size; i += 6)
        {
            Vector128<double> first = factor * Load(a, i), second = factor * Load(a, i + 2), third = factor * Load(a, i + 4);
            for (var k = 0; k < Size; k++)
            {
                Accumulate(ref matrix[k], i, Vector128.Create(b[k]), first, second, third);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref State sum, int i, Vector128<double> factor, Vector128<double> first, Vector128<double> second,
        Vector128<double> third) =>
        Store(
            ref sum,
            i,
            Vector128.MultiplyAddEstimate(factor, first, Load(sum, i)),
            Vector128.MultiplyAddEstimate(factor, second, Load(sum, i + 2)),
            Vector128.MultiplyAddEstimate(factor, third, Load(sum, i + 4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref State state, int i, Vector128<double> first, Vector128<double> second, Vector128<double> third)
    {
        first.StoreUnsafe(ref state[0], (nuint)i);
        second.StoreUnsafe(ref state[0], (nuint)i + 2);
        third.StoreUnsafe(ref state[0], (nuint)i + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Load(in State state, int index) => Vector128.LoadUnsafe(in state[0], (nuint)index);
}
