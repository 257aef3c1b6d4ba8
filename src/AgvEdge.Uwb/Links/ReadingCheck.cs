using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Tells distances from the other numbers that devices put in their place.</summary>
internal static class ReadingCheck
{
    /// <summary>No UWB link reaches farther, in metres. A negative range read as unsigned lies far beyond.</summary>
    public const double LongestRange = 1000;

    /// <returns>Why the reading is dropped; null if it is kept.</returns>
    public static TagCounter? Fault(in Reading reading) => reading.Metres switch
    {
        > LongestRange => TagCounter.TooLongRange,
        > 0 => null,
        _ => TagCounter.NotPositiveRange,
    };
}
