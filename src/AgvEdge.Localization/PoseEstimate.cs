namespace AgvEdge.Localization;

/// <summary>How far a pose can be trusted.</summary>
public enum PoseState
{
    /// <summary>There is no pose.</summary>
    Lost,

    /// <summary>A best guess. Do not drive on it.</summary>
    Unreliable,

    /// <summary>Predicted through a short gap in the ranges.</summary>
    Coasting,

    /// <summary>Drive on it. Never said of an epoch without a new range.</summary>
    Ok,
}

/// <summary>Why a pose is not <see cref="PoseState.Ok"/>.</summary>
public enum PoseReason
{
    /// <summary>The epoch held no usable range.</summary>
    NoRanges,

    /// <summary>Fewer ranges than unknowns.</summary>
    TooFewRanges,

    /// <summary>Only one tag, or only tags in one place, heard anything, which gives no heading.</summary>
    OneTagOnly,

    /// <summary>The anchors and tags heard leave a direction or a turn open.</summary>
    DegenerateGeometry,

    /// <summary>The refinement did not settle.</summary>
    NoConvergence,

    /// <summary>Too few ranges are left over to check the pose with.</summary>
    NoRedundancy,

    /// <summary>The ranges contradict each other.</summary>
    Inconsistent,

    /// <summary>Another pose, far from this one, explains the ranges almost as well.</summary>
    Ambiguous,

    /// <summary>A bound is above its alert limit.</summary>
    Imprecise,

    /// <summary>The ranges contradict the track, which is about to be started afresh, or just has been.</summary>
    Contradicted,

    /// <summary>All is well again, but has not been for long enough.</summary>
    Settling,
}

/// <summary>A velocity in the vehicle frame.</summary>
/// <param name="Vx">Forward, in m/s.</param>
/// <param name="Vy">To the left, in m/s.</param>
/// <param name="Omega">Counter-clockwise, in rad/s.</param>
public readonly record struct Velocity(double Vx, double Vy, double Omega);

/// <summary>The result of one epoch. <see cref="Pose"/> and the bounds mean nothing when the state is lost.</summary>
public readonly record struct PoseEstimate
{
    /// <summary>The moment that the pose holds for, on the clock of the ranges.</summary>
    public double Time { get; init; }

    /// <summary>How far the pose can be trusted.</summary>
    public PoseState State { get; init; }

    /// <summary>Why the state is not ok; null when it is.</summary>
    public PoseReason? Reason { get; init; }

    /// <summary>The vehicle frame in the site frame.</summary>
    public Pose Pose { get; init; }

    /// <summary>Null when not tracked.</summary>
    public Velocity? Velocity { get; init; }

    /// <summary>The horizontal error is below this many metres with probability 0.999.</summary>
    public double Bound { get; init; }

    /// <summary>The heading error is below this many radians with probability 0.999.</summary>
    public double YawBound { get; init; }

    /// <summary>How many of the epoch's ranges were used.</summary>
    public int Ranges { get; init; }

    /// <summary>How many of the epoch's ranges were left out.</summary>
    public int Rejected { get; init; }
}
