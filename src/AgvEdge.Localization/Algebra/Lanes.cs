using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AgvEdge.Localization;

/// <summary>Vector access to arrays that are padded to whole vectors. The same code runs on NEON, SSE and AVX.</summary>
internal static class Lanes
{
    public static int Width => Vector<double>.Count;

    public static int Padded(int count) => (count + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(this double[] values, int index)
    {
        Debug.Assert(index >= 0 && index + Width <= values.Length);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this double[] values, int index, Vector<double> lanes)
    {
        Debug.Assert(index >= 0 && index + Width <= values.Length);
        lanes.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(this Vector<double> lanes)
    {
        var largest = lanes[0];
        for (var i = 1; i < Width; i++)
        {
            largest = double.MaxNative(largest, lanes[i]);
        }

        return largest;
    }
}
