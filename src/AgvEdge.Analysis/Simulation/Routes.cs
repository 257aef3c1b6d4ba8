namespace AgvEdge.Analysis.Simulation;

/// <summary>Drives through the aisles of the <see cref="Warehouse"/>.</summary>
internal static class Routes
{
    /// <summary>As in the paper: up one aisle and down the next, in 300 s.</summary>
    public static Route Paper { get; } = UpAndDown(UpAndDown(1).Duration / 300);

    /// <summary>Stops, turns on the spot, reverses and reaches 2 m/s. It ends where it began, and repeats.</summary>
    public static Route Errand { get; } = new RouteBuilder(2.5, 14.5)
        .Wait(2).Reach(2).StopAt((31, 14.5)).Wait(3)
        .Reach(-0.8).StopAt((18, 14.5)).Spin(Math.PI / 2)
        .Reach(1.2).StopAt((18, 25.5), (36, 25.5)).Wait(3).Spin(-Math.PI)
        .Reach(2).Through((12, 25.5)).Reach(1).StopAt((2.5, 25.5), (2.5, 14.5)).Spin(Math.PI / 2)
        .Build(closed: true);

    /// <summary>The paper's route, closed into an endless loop.</summary>
    public static Route Loop(double speed = 1.4) => new RouteBuilder(6, 14.5, speed)
        .Through((44, 14.5), (44, 25.5), (2.5, 25.5), (2.5, 14.5), (6, 14.5))
        .Build(closed: true);

    /// <summary>An endless tour with left and right turns that also takes in the outer and the cross aisles.</summary>
    public static Route Tour(double speed = 1.4) => new RouteBuilder(6, 14.5, speed)
        .Through((18, 14.5), (18, 3), (44, 3), (44, 14.5), (18, 14.5), (18, 25.5), (44, 25.5), (44, 37), (2.5, 37),
            (2.5, 14.5), (6, 14.5))
        .Build(closed: true);

    private static Route UpAndDown(double speed) =>
        new RouteBuilder(2.5, 14.5, speed).Through((44, 14.5), (44, 25.5), (2.5, 25.5)).Build(closed: false);
}
