namespace AgvEdge.Localization;

/// <summary>Which of the pose's six numbers are unknown.</summary>
public enum PoseMode
{
    /// <summary>x, y and yaw of a level vehicle at a known height.</summary>
    Planar,

    /// <summary>All six.</summary>
    Spatial,
}

/// <summary>How a vehicle can move.</summary>
public enum Drive
{
    /// <summary>In any direction.</summary>
    Omni,

    /// <summary>Not sideways: the vehicle frame's origin lies on its fixed axle.</summary>
    Wheeled,
}

/// <summary>How much is done beyond the paper's three steps.</summary>
public enum Processing
{
    /// <summary>Integrity checks and a track through time.</summary>
    Tracked,

    /// <summary>Integrity checks on each epoch alone.</summary>
    Snapshot,

    /// <summary>The three steps alone: whatever is solved is called ok. Not to drive on.</summary>
    Plain,
}

/// <summary>The settings of a <see cref="Localizer"/>.</summary>
public sealed record LocalizerOptions
{
    /// <summary>Planar by default.</summary>
    public PoseMode Mode { get; init; }

    /// <summary>In planar mode, the height of the vehicle frame's origin in the site frame, in metres.</summary>
    public double Height { get; init; }

    /// <summary>The standard deviation of a range, in metres.</summary>
    public double Sigma { get; init; } = 0.1;

    /// <summary>Omni by default, which is true of every vehicle.</summary>
    public Drive Drive { get; init; }

    /// <summary>Tracked by default.</summary>
    public Processing Processing { get; init; }

    internal void Validate()
    {
        Require(Enum.IsDefined(Mode) && Enum.IsDefined(Drive) && Enum.IsDefined(Processing), "An option is not one of its names.");
        Require(Math.Abs(Height) <= 1e9, "Height must be a height in metres.");
        Require(Sigma is >= 1e-6 and <= 1e3, "Sigma must be from 0.000001 to 1000 m.");
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}
