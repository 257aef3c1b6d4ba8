using AgvEdge.Analysis.Devices;
using Xunit.Abstractions;

namespace AgvEdge.Tests.EndToEnd;

/// <summary>The real process, from serial bytes to a subscriber of Mosquitto.</summary>
[Collection(RealTime.Name)]
public class DaemonTests(ITestOutputHelper output)
{
    // Several times the error that 0.1 m of noise causes, and far less than a mirrored or turned pose's.
    internal const double RightMetres = 0.5;
    internal const double RightDegrees = 10;

    [SkippableTheory]
    [InlineData("dwm1001")]
    [InlineData("dw1000-twr")]
    public async Task ThreeTagsGiveTenRightPosesASecond(string protocol)
    {
        using var vehicle = await LiveVehicle.StartAsync(LiveVehicle.Driving(protocol, protocol, protocol));

        // Ten seconds from the first ok pose, whatever they hold.
        var poses = await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 100);
        var epochs = poses[^1].Seq - poses[0].Seq + 1;

        var errors = poses.Where(pose => pose.State == "ok").Select(vehicle.ErrorOf).ToList();
        output.WriteLine($"From seq {poses[0].Seq}: {Rate(poses):F2} a second, {errors.Count} ok");
        var right = errors.Count(error => error.Metres < RightMetres && error.Degrees < RightDegrees);
        Assert.True(right >= 0.95 * epochs, $"{right} of {epochs} were ok and right.");

        // A loaded machine stalls the tags now and then, which splits epochs, so the pace alone is judged where it is
        // undisturbed.
        await Eventually.TrueAsync(
            () => (poses = [.. vehicle.Subscriber.Poses.TakeLast(40)]).Count == 40 && Rate(poses) is > 9.5 and < 10.5,
            "40 poses in a row come at ten a second");
        Assert.Equal(poses.Count - 1, poses[^1].Seq - poses[0].Seq);

        Assert.Equal(0, (await vehicle.Daemon.StopAsync()).ExitCode);
        await vehicle.Subscriber.StatusAsync("offline");
    }

    [SkippableFact]
    public async Task TagsThatRepeatTheirLastResultGiveTenMessagesASecondAndNoneOk()
    {
        using var vehicle = await LiveVehicle.StartAsync(LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"));
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 5);

        Stage(vehicle, TagFault.Deaf);
        var staged = DateTimeOffset.UtcNow;

        // A result measured just before may still be on its way.
        var first = await vehicle.Subscriber.PoseAsync(pose => pose.Timestamp > staged.AddSeconds(0.15), "messages go on");
        var poses = await vehicle.Subscriber.PosesAfterAsync(first, 22);
        Assert.All(poses.Prepend(first), pose => Assert.NotEqual("ok", pose.State));
        Assert.InRange(Rate(poses), 9, 11);
        var lost = poses.Prepend(first).First(pose => pose.State == "lost");
        output.WriteLine($"{Rate(poses):F2} a second, lost after {(lost.Arrival - staged).TotalSeconds:F2} s");
        Assert.InRange((lost.Arrival - staged).TotalSeconds, 0, 2);
        Assert.All(poses.Where(pose => pose.Seq > lost.Seq), pose => Assert.Equal("lost", pose.State));

        Stage(vehicle, TagFault.None);
        Assert.InRange(vehicle.ErrorOf(await vehicle.NextOkAsync()).Metres, 0, RightMetres);
    }

    private static void Stage(LiveVehicle vehicle, TagFault fault)
    {
        foreach (var tag in vehicle.Rig.Tags)
        {
            tag.Fault = fault;
        }
    }

    private static double Rate(IReadOnlyList<Received> poses) =>
        (poses.Count - 1) / (poses[^1].Timestamp - poses[0].Timestamp).TotalSeconds;
}
