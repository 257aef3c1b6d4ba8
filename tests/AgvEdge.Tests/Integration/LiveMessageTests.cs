using System.Text.Json;
using AgvEdge.Analysis.Devices;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Integration;

/// <summary>Every message of the real process, in every state, against the schemas and against our own pose.</summary>
[Collection(RealTime.Name)]
public sealed class LiveMessageTests
{
    private const string PoseTopic = "agv/demo/pose";
    private const string RosTopic = "agv/demo/pose/ros";
    private const string VdaTopic = "uagv/v2/agv-edge/demo-uwb/visualization";

    [SkippableTheory]
    [InlineData(PoseMode.Planar, "2.1.0", "offline")]
    [InlineData(PoseMode.Spatial, "2.0.0", "broken")]
    public async Task EveryMessageFitsItsSchemaAndOnlyOkPosesPassAsGood(PoseMode mode, string version, string end)
    {
        using var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"),
            c => c with { Localizer = c.Localizer with { Mode = mode }, Vda5050 = new() { Version = version }, Ros = new() });
        var heard = vehicle.Subscriber;
        await GoThroughEveryStateAsync(vehicle);
        vehicle.Daemon.Signal(end == "offline" ? "TERM" : "KILL");
        await heard.StatusAsync(end);

        var (poseSchema, statusSchema) = (Schemas.Published("pose"), Schemas.Published("status"));
        Assert.All(heard.Poses, pose => poseSchema.AssertAccepts(pose.Json));
        Assert.All(heard.Statuses, status => statusSchema.AssertAccepts(status.Json));
        Assert.Equal([PoseTopic, RosTopic, "agv/demo/status", VdaTopic], heard.All.Select(each => each.Topic).Distinct().Order());

        // Each of the others follows the pose that it tells of. The end may have cut the last epoch short.
        var pose = heard.All.First(each => each.Topic != "agv/demo/status");
        Assert.Equal(PoseTopic, pose.Topic);
        foreach (var message in heard.All)
        {
            pose = message.Topic == PoseTopic ? message : pose;
            if (message.Topic == RosTopic)
            {
                CheckRos(message.Json, pose);
            }
            else if (message.Topic == VdaTopic)
            {
                CheckVda(message.Json, pose);
            }
        }

        var visualizations = heard.All.Where(each => each.Topic == VdaTopic).Select(each => each.Json).ToList();
        Assert.Equal(
            Enumerable.Range(0, visualizations.Count), visualizations.Select(each => each.GetProperty("headerId").GetInt32()));
        Assert.InRange(heard.Poses.Count - visualizations.Count, 0, 1);
        Assert.InRange(heard.Poses.Count(each => each.State == "ok") - heard.All.Count(each => each.Topic == RosTopic), 0, 1);
        Assert.All(visualizations, each => Assert.Equal(version, each.GetProperty("version").GetString()));

        // Last, as it skips without the reference data.
        var vdaSchema = Schemas.Load(Repository.Shared($"vda5050/{version}/visualization.schema"));
        Assert.All(visualizations, vdaSchema.AssertAccepts);
    }

    private static async Task GoThroughEveryStateAsync(LiveVehicle vehicle)
    {
        var ok = await vehicle.NextOkAsync();
        await vehicle.Subscriber.PosesAfterAsync(ok, 5);

        // Only an ok pose coasts, and the last epoch before the silence, which may lack a tag, need not be one.
        for (var attempt = 0; attempt < 5 && !vehicle.Subscriber.Poses.Any(pose => pose.State == "coasting"); attempt++)
        {
            Deafen(0);
            ok = await vehicle.NextOkAsync();
            Deafen(3);
            await NextAsync("lost");
        }

        // One tag alone gives no heading.
        Deafen(0);
        ok = await vehicle.NextOkAsync();
        Deafen(2);
        await NextAsync("unreliable");
        Deafen(3);
        await NextAsync("lost");
        await vehicle.Subscriber.StatusAsync("online");
        Assert.Equal(["coasting", "lost", "ok", "unreliable"], vehicle.Subscriber.Poses.Select(pose => pose.State).Distinct().Order());

        Task NextAsync(string state) =>
            vehicle.Subscriber.PoseAsync(pose => pose.Seq > ok.Seq && pose.State == state, $"a pose is {state}");

        void Deafen(int count)
        {
            foreach (var (index, tag) in vehicle.Rig.Tags.Index())
            {
                tag.Fault = index < count ? TagFault.Deaf : TagFault.None;
            }
        }
    }

    private static void CheckRos(JsonElement ros, Received pose)
    {
        var stamp = ros.GetProperty("header").GetProperty("stamp");
        var milliseconds = (stamp.GetProperty("sec").GetInt64() * 1000) + (stamp.GetProperty("nanosec").GetUInt32() / 1_000_000);
        var position = ros.GetProperty("pose").GetProperty("pose").GetProperty("position");
        var covariance = Numbers(ros.GetProperty("pose"));
        var own = Numbers(pose.Json);

        Assert.Equal("ok", pose.State);
        Assert.Equal(pose.Timestamp.ToUnixTimeMilliseconds(), milliseconds);
        Assert.Equal("map", ros.GetProperty("header").GetProperty("frame_id").GetString());
        Assert.All(["x", "y", "z"], axis => Assert.Equal(pose.Number(axis), position.GetProperty(axis).GetDouble()));
        Assert.Equal(36, covariance.Length);
        Assert.Equal((own[0], own[1], own[^1]), (covariance[0], covariance[1], covariance[35]));

        static double[] Numbers(JsonElement owner) =>
            [.. owner.GetProperty("covariance").EnumerateArray().Select(each => each.GetDouble())];
    }

    private static void CheckVda(JsonElement vda, Received pose)
    {
        Assert.Equal(pose.Json.GetProperty("timestamp").GetString()[..^2] + "Z", vda.GetProperty("timestamp").GetString());
        Assert.Equal(pose.State == "ok", vda.TryGetProperty("velocity", out var velocity));
        Assert.Equal(pose.State != "lost", vda.TryGetProperty("agvPosition", out var position));
        if (pose.State == "ok")
        {
            Assert.All(["vx", "vy", "omega"], name => Assert.Equal(pose.Number(name), velocity.GetProperty(name).GetDouble()));
        }

        if (pose.State != "lost")
        {
            Assert.Equal(pose.State == "ok", position.GetProperty("positionInitialized").GetBoolean());
            foreach (var (ours, theirs) in new[] { ("x", "x"), ("y", "y"), ("yaw", "theta"), ("bound", "deviationRange") })
            {
                Assert.Equal(pose.Number(ours), position.GetProperty(theirs).GetDouble());
            }
        }
    }
}
