using System.Diagnostics;
using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Tests.Faults;

/// <summary>The faults that take the real process to stage, or its poses to judge.</summary>
[Collection(RealTime.Name)]
public class ProcessFaultTests
{
    [SkippableFact]
    public async Task ABacklogAfterAStallIsNotStampedAsCurrent()
    {
        // At 2 m/s a round from the start of the stall is 2 m out.
        var rig = LiveVehicle.Driving("linktrack", "linktrack", "linktrack") with
        {
            Period = 0.005,
            Route = Routes.Loop(speed: 2),
            Ranges = new(seed: 1, sigma: 0.02),
            AnchorIds = Aisle.AnchorIds,
        };
        using var vehicle = await LiveVehicle.StartAsync(rig);
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 100);

        var stopped = DateTimeOffset.UtcNow;
        vehicle.Daemon.Signal("STOP");
        await Task.Delay(TimeSpan.FromSeconds(1));
        vehicle.Daemon.Signal("CONT");
        var resumed = DateTimeOffset.UtcNow;

        var first = await vehicle.NextOkAsync();
        Assert.InRange((first.Timestamp - resumed).TotalSeconds, 0, FaultBench.BackInUse);
        await vehicle.Subscriber.PosesAfterAsync(first, 100);
        AssertRight(vehicle, stopped);
        await vehicle.Subscriber.StatusAsync(
            status => status.Json.TryGetProperty("tags", out var tags)
                && tags.EnumerateArray().All(tag => tag.GetProperty("counters").GetProperty("lateRound").GetInt64() >= 10),
            "every tag's backlog is counted");
    }

    [SkippableFact]
    public async Task ARangeSuddenlyFiftyMetresTooLongGivesNoWrongPose()
    {
        List<Tamper> tampers = [];
        var rig = LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001") with
        {
            Ranges = new(seed: 1, sigma: 0.02),
            StandIn = (protocol, settings, world) =>
            {
                tampers.Add(new(world));
                return SimulatedTags.Create(protocol, settings, tampers[^1]);
            },
        };
        using var vehicle = await LiveVehicle.StartAsync(rig);
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 5);

        var (staged, round) = (DateTimeOffset.UtcNow, 0);
        tampers[0].Measured = readings =>
            round++ % 3 == 0 ? [readings[0] with { Metres = readings[0].Metres + 50 }, .. readings[1..]] : readings;
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 10);
        AssertRight(vehicle, staged);
        Assert.Contains(
            vehicle.Subscriber.Poses, pose => pose.Timestamp > staged && pose.State == "ok" && pose.Number("rejected") > 0);
    }

    [SkippableFact]
    public async Task ShutdownTakesUnderTwoSecondsThoughAWriteHangs()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The line is blocked with Linux's calls.");

        // Nobody reads this terminal, so once it is full it takes no request.
        using var stuck = new PseudoTerminal();
        var filler = Libc.Open(stuck.Port, Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec);
        using var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"),
            fitting => fitting with
            {
                Tags = [.. fitting.Tags.Select((tag, index) =>
                    index == 0 ? tag with { Settings = tag.Settings with { Port = stuck.Port } } : tag)],
            });
        await vehicle.Subscriber.PoseAsync(pose => pose.Number("ranges") > 0, "the other tags range");

        var refusals = 0;
        await Eventually.TrueAsync(
            () => (refusals = Fill(filler) ? 0 : refusals + 1) == 30, "the line has stayed full through a request");
        Assert.Equal(0, Libc.Close(filler));
        await vehicle.Subscriber.PosesAfterAsync(vehicle.Subscriber.Poses[^1], 3);

        var stopping = Stopwatch.StartNew();
        Assert.Equal(0, (await vehicle.Daemon.StopAsync()).ExitCode);
        Assert.InRange(stopping.Elapsed.TotalSeconds, 0, 2);
    }

    /// <returns>Whether the line took anything.</returns>
    private static bool Fill(int descriptor)
    {
        var took = false;
        while (Libc.Write(descriptor, "."u8) > 0)
        {
            took = true;
        }

        return took;
    }

    private static void AssertRight(LiveVehicle vehicle, DateTimeOffset since) => Assert.All(
        vehicle.Subscriber.Poses.Where(pose => pose.State == "ok" && pose.Timestamp > since),
        pose => Assert.InRange(vehicle.ErrorOf(pose).Metres, 0, EndToEnd.DaemonTests.RightMetres));
}
