namespace AgvEdge.Tests.Support;

internal static class Allocations
{
    /// <summary>The bytes that <paramref name="work"/> allocates on this thread.</summary>
    public static long During(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
