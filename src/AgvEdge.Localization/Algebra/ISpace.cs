namespace AgvEdge.Localization;

/// <summary>The mode as a type argument, so that the compiler sees every matrix size as a constant.</summary>
internal interface ISpace
{
    /// <summary>The paper's η.</summary>
    static abstract int Dimensions { get; }

    /// <summary>The paper's η + ν: x, y and yaw, or x, y, z and the turns about the site's three axes.</summary>
    static abstract int Unknowns { get; }
}

internal readonly struct Planar : ISpace
{
    public static int Dimensions => 2;

    public static int Unknowns => 3;
}

internal readonly struct Spatial : ISpace
{
    public static int Dimensions => 3;

    public static int Unknowns => 6;
}
