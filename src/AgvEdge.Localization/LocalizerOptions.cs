using AgvEdge.Localization.Calibration;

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

    /// <summary>
    /// The height of the vehicle frame's origin in the site frame, in metres. In spatial mode it only says on which side of
    /// anchors at one height the vehicle is.
    /// </summary>
    public double Height { get; init; }

    /// <summary>The standard deviation of a range, in metres.</summary>
    public double Sigma { get; init; } = 0.1;

    /// <summary>Omni by default, which is true of every vehicle.</summary>
    public Drive Drive { get; init; }

    /// <summary>Tracked by default.</summary>
    public Processing Processing { get; init; }

    /// <summary>
    /// The standard deviation of that part of a range's error which averaging does not remove. Null for half of
    /// <see cref="Sigma"/>.
    /// </summary>
    public double? LastingBias { get; init; }

    /// <summary>No pose is ok whose horizontal bound is above this many metres.</summary>
    public double AlertLimit { get; init; } = 1.5;

    /// <summary>No pose is ok whose heading bound is above this many radians.</summary>
    public double YawAlertLimit { get; init; } = 0.5;

    /// <summary>The longest gap in the ranges that a track coasts through, in seconds.</summary>
    public double MaxCoast { get; init; } = 1;

    /// <summary>Taken off every range.</summary>
    internal RangeBias? Bias { get; init; }

    internal bool Admits(double bound, double yawBound) => bound <= AlertLimit && yawBound <= YawAlertLimit;

    internal void Validate()
    {
        Require(
            Enum.IsDefined(Mode) && Enum.IsDefined(Drive) && Enum.IsDefined(Processing), "An option is not one of its names.");
        Require(Math.Abs(Height) <= 1e9, "Height must be a height in metres.");
        Require(Sigma is >= 1e-6 and <= 1e3, "Sigma must be from 0.000001 to 1000 m.");
        Require(LastingBias is null or (>= 0 and <= 1e3), "LastingBias must be from 0 to 1000 m.");
        Require(AlertLimit > 0 && YawAlertLimit > 0, "The alert limits must be above zero.");
        Require(MaxCoast is >= 0 and <= 10, "MaxCoast must be from 0 to 10 s.");
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}
