using System.Diagnostics;

namespace AgvEdge.Uwb.Links;

/// <summary>
/// Seconds that no step of the wall clock disturbs, in whole microseconds, so that a capture can hold them exactly.
/// </summary>
internal static class MonotonicClock
{
    private static readonly long Origin = Stopwatch.GetTimestamp();

    public static double Now => Seconds(Stopwatch.GetElapsedTime(Origin).Ticks / TimeSpan.TicksPerMicrosecond);

    public static double Seconds(long microseconds) => microseconds / 1e6;
}
