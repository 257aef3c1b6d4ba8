using AgvEdge.Tests.Faults;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.EndToEnd;

/// <summary>The real process locates a vehicle, whatever its tags speak.</summary>
[Collection(RealTime.Name)]
public class EveryFamilyTests
{
    private const int DaemonsAtOnce = 3;

    [SkippableFact]
    public Task EachProtocolLocatesTheVehicle() =>
        SideBySide.RunAsync(Protocol.All, protocol => LocateAsync(protocol, protocol, protocol), DaemonsAtOnce);

    [SkippableFact]
    public Task ThreeProtocolsAtOnceLocateTheVehicle() => SideBySide.RunAsync(
        Protocol.All.Concat(Protocol.All)
            .Chunk(3)
            .Take((Protocol.All.Count + 2) / 3)
            .Select(three => (three[0], three[1], three[2])),
        three => LocateAsync(three.Item1, three.Item2, three.Item3),
        DaemonsAtOnce);

    private static async Task LocateAsync(params Protocol[] protocols)
    {
        using var vehicle = await LiveVehicle.StartAsync(Aisle.Creeping(protocols, sigma: 0.03));

        var status = await vehicle.Subscriber.StatusAsync(
            status => status.Json.TryGetProperty("tags", out var tags)
                && tags.EnumerateArray().All(tag => !tag.GetProperty("silent").GetBoolean()),
            "every tag ranges");
        await Eventually.TrueAsync(() => Good().Count() >= 10, "ten poses are ok");
        Assert.All(Good().Select(vehicle.ErrorOf), error =>
        {
            Assert.InRange(error.Metres, 0, DaemonTests.RightMetres);
            Assert.InRange(error.Degrees, 0, DaemonTests.RightDegrees);
        });

        IEnumerable<Received> Good() =>
            vehicle.Subscriber.Poses.Where(pose => pose.State == "ok" && pose.Timestamp > status.Timestamp);
    }
}
