using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Demo;
using AgvEdge.Localization;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Support;

/// <summary>
/// The real process between a rig's pseudo-terminals and Mosquitto, with a subscriber that has heard every message. The
/// calling test must be skippable, and belongs in the <see cref="RealTime"/> collection.
/// </summary>
internal sealed class LiveVehicle : IDisposable
{
    private readonly Stack<IDisposable> parts = new();

    public TempFolder Folder { get; private set; }

    public Mosquitto Broker { get; private set; }

    public Subscriber Subscriber { get; private set; }

    public TagRig Rig { get; private set; }

    public AgvEdgeProcess Daemon { get; private set; }

    /// <summary>Tags of these protocols going round the warehouse, with 0.1 m of noise and no other fault.</summary>
    public static RigSettings Driving(params string[] protocols) =>
        new([.. protocols.Select(Protocol.Find)], Routes.Loop(), new(seed: 1));

    /// <summary>Returns as soon as the process is started.</summary>
    /// <param name="adjust">Changes the configuration that fits the rig.</param>
    public static async Task<LiveVehicle> StartAsync(
        RigSettings rig, Func<EdgeConfiguration, EdgeConfiguration> adjust = null, Dictionary<string, string> environment = null)
    {
        Skip.IfNot(PseudoTerminal.IsSupported, "This system has no pseudo-terminals.");
        var vehicle = new LiveVehicle();
        try
        {
            await vehicle.AssembleAsync(rig, adjust ?? (fitting => fitting), environment ?? []);
            return vehicle;
        }
        catch
        {
            vehicle.Dispose();
            throw;
        }
    }

    /// <summary>The first <c>ok</c> pose that holds for a moment after this call.</summary>
    public Task<Received> NextOkAsync()
    {
        var now = DateTimeOffset.UtcNow;
        return Subscriber.PoseAsync(pose => pose.State == "ok" && pose.Timestamp > now, "a pose is ok");
    }

    /// <summary>How far a pose is from the truth at its own time stamp.</summary>
    public (double Metres, double Degrees) ErrorOf(Received pose)
    {
        var truth = Rig.TruthAt(pose.Timestamp);
        return (
            double.Hypot(pose.Number("x") - truth.Position.X, pose.Number("y") - truth.Position.Y),
            double.RadiansToDegrees(Math.Abs(Angle.Wrap(pose.Number("yaw") - truth.Yaw))));
    }

    public void Dispose()
    {
        while (parts.TryPop(out var part))
        {
            part.Dispose();
        }
    }

    private async Task AssembleAsync(
        RigSettings rig, Func<EdgeConfiguration, EdgeConfiguration> adjust, Dictionary<string, string> environment)
    {
        Folder = Own(new TempFolder());
        Broker = Own(new Mosquitto());
        await Broker.StartAsync();
        Subscriber = Own(await Subscriber.ConnectAsync(Broker.Port));
        Rig = Own(new TagRig(rig with { LinkFolder = Folder.Path }));

        var configuration = adjust(DemoVehicle.Configure(Rig, Broker.Settings));
        var anchors = configuration.Anchors.Select(
            anchor => FormattableString.Invariant($"{anchor.Id},{anchor.Position.X},{anchor.Position.Y},{anchor.Position.Z}\n"));
        Folder.Write("anchors.csv", "id,x,y,z\n" + string.Concat(anchors));
        Daemon = Own(AgvEdgeProcess.Start(
            environment, "run", "--config", Folder.Write("agv.json", ConfigurationWriter.ToJson(configuration))));
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        parts.Push(part);
        return part;
    }
}
