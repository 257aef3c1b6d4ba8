using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Localization.Method;

namespace AgvEdge.Analysis.Reproduction;

internal sealed record TrialEpoch(double Time, Pose Truth, RangeMeasurement[] Ranges);

/// <summary>Simulated ranges with their truth, which every method is given alike.</summary>
internal sealed record Trial(string Name, Point3[] Anchors, Point3[] Tags, LocalizerOptions Options, TrialEpoch[] Epochs)
{
    private const int WarehouseEpochs = 300;

    public bool IsPlanar => Options.Mode == PoseMode.Planar;

    /// <summary>The paper's "Scene with Missing TOFs": 300 epochs at 1 Hz.</summary>
    public static Trial InWarehouse(string name, Route route, double sigma, int seed, double lostShare = 0) => new(
        name,
        [.. Warehouse.Anchors.Select(anchor => anchor.Position)],
        [.. Warehouse.Tags.Select(tag => tag.Position)],
        new() { Height = Warehouse.Height, Sigma = sigma, Drive = Drive.Wheeled },
        [
            .. new RangeSimulator(seed, sigma, lostShare).Drive(route, WarehouseEpochs, period: 1)
                .Select((ranges, second) => new TrialEpoch(second, route.PoseAt(second), ranges)),
        ]);

    public EpochRanges CreateEpochRanges() => new(Anchors, Tags, IsPlanar ? Options.Height : null);

    /// <summary>
    /// The paper measures yaw in the plane and ‖R̂ − R‖ in space, which for a small turn is √2 times its angle.
    /// </summary>
    public PoseError? ErrorOf(Pose? estimate, Pose truth)
    {
        if (estimate is not { } pose)
        {
            return null;
        }

        var angle = IsPlanar ? Math.Abs(Angle.Wrap(pose.Yaw - truth.Yaw)) : pose.Rotation.AngleTo(truth.Rotation);
        return new((pose.Position - truth.Position).Length, IsPlanar ? angle : Math.Sqrt(8) * Math.Sin(angle / 2));
    }
}

/// <summary>Position in metres; rotation as <see cref="Trial.ErrorOf"/> measures it.</summary>
internal readonly record struct PoseError(double Position, double Rotation);
