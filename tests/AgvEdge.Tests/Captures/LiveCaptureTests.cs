using System.Globalization;

namespace AgvEdge.Tests.Captures;

[Collection(RealTime.Name)]
public class LiveCaptureTests
{
    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task TheReplayOfTheRealProcessGivesWhatItPublished(bool killed)
    {
        using var folder = new TempFolder();
        using var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dw1000-twr", "dwm1001"),
            fitting => fitting with { Capture = new() { Folder = folder["captures"] } });
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 15);
        vehicle.Rig.Tags[0].Unplug();
        vehicle.Rig.Tags[0].Replug();
        await vehicle.Subscriber.PosesAfterAsync(await vehicle.NextOkAsync(), 15);
        vehicle.Daemon.Signal(killed ? "KILL" : "TERM");
        await vehicle.Daemon.WaitForExitAsync();

        var replay = await AgvEdgeProcess.RunAsync("replay", folder["captures"], "--export", folder["recording"]);

        Assert.Equal(0, replay.ExitCode);
        Assert.Equal(killed, replay.Error.Contains("cut off", StringComparison.Ordinal));
        var rows = PoseRows.Parse(replay.Output).ToDictionary(row => long.Parse(row["seq"], CultureInfo.InvariantCulture));
        foreach (var published in vehicle.Subscriber.Poses.SkipLast(killed ? 10 : 0))
        {
            var row = rows[published.Seq];
            Assert.Equal(published.State, row["state"]);
            Assert.Equal(
                published.Timestamp, DateTimeOffset.Parse(row["timestamp"], CultureInfo.InvariantCulture),
                TimeSpan.FromSeconds(0.1));
            foreach (var field in published.State == "lost" ? ["ranges"] : new[] { "x", "y", "yaw", "bound", "ranges", "rejected" })
            {
                Assert.Equal(published.Number(field), double.Parse(row[field], CultureInfo.InvariantCulture), 1e-4);
            }
        }

        var solved = await AgvEdgeProcess.RunAsync("solve", folder["recording"], "--height", "0.3");
        Assert.InRange(PoseRows.Parse(solved.Output).Count(row => row["state"] == "ok"), 20, rows.Count);
    }
}
