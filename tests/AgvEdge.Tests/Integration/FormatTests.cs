using System.Numerics;
using System.Text.Json;
using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Mqtt.Formats;
using AgvEdge.Tests.Configuration;

namespace AgvEdge.Tests.Integration;

public sealed class FormatTests
{
    [Fact]
    public void TheQuaternionTurnsAPointAsThePoseDoes()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var pose = new Pose(default, Turn(), Turn() / 2, Turn());
            var q = Write(new RosPose(new()), Ok(pose, new double[36])).GetProperty("pose").GetProperty("pose")
                .GetProperty("orientation").EnumerateObject().ToDictionary(each => each.Name, each => each.Value.GetSingle());

            var turned = Vector3.Transform(new(1, 2, 3), new Quaternion(q["x"], q["y"], q["z"], q["w"]));
            var expected = pose.ToSite(new(1, 2, 3));
            Assert.InRange(Vector3.Distance(turned, new((float)expected.X, (float)expected.Y, (float)expected.Z)), 0, 1e-5);
        }

        double Turn() => ((2 * random.NextDouble()) - 1) * Math.PI;
    }

    [Fact]
    public void APlanarCovarianceTakesTheSlotsOfRep103()
    {
        var ros = Write(new RosPose(new()), Ok(default, [11, 12, 13, 21, 22, 23, 31, 32, 33]));

        double[] expected =
        [
            11, 12, 0, 0, 0, 13,
            21, 22, 0, 0, 0, 23,
            0, 0, 1, 0, 0, 0,
            0, 0, 0, 1, 0, 0,
            0, 0, 0, 0, 1, 0,
            31, 32, 0, 0, 0, 33,
        ];
        Assert.Equal(
            expected, ros.GetProperty("pose").GetProperty("covariance").EnumerateArray().Select(each => each.GetDouble()));
    }

    [Fact]
    public void APoseThatIsNotFiniteIsPassedOnByNeither()
    {
        var pose = Ok(new(new(double.NaN, 0, 0), 0, 0, 0), new double[9]);

        Assert.False(new RosPose(new()).Carries(pose));
        Assert.False(Write(new Vda5050Visualization(new(), "v"), pose).TryGetProperty("agvPosition", out _));
    }

    [Fact]
    public void FormatsAreOffUnlessAskedFor()
    {
        using var folder = new ConfigurationFolder();
        var configuration = folder.Load(
            ConfigurationFolder.Minimal,
            "AGVEDGE_VDA5050__INTERFACENAME=plant", "AGVEDGE_VDA5050__MANUFACTURER=acme", "AGVEDGE_VDA5050__SERIALNUMBER=7");

        Assert.Empty(folder.Load(ConfigurationFolder.Minimal).CreateFormats());
        Assert.Equal("plant/v2/acme/7/visualization", Assert.Single(configuration.CreateFormats()).TopicBeside(null));
    }

    [Theory]
    [InlineData("AGVEDGE_VDA5050__SERIALNUMBER=a/connection")]
    [InlineData("AGVEDGE_VDA5050__MANUFACTURER=#")]
    [InlineData("AGVEDGE_VEHICLE__ID=Stapler-ü7")]
    public void AnIdentityThatVda5050ForbidsIsRefused(string variable)
    {
        using var folder = new ConfigurationFolder();

        Assert.Contains(
            "vda5050.", Assert.Single(folder.Mistakes(ConfigurationFolder.Minimal, "AGVEDGE_VDA5050__VERSION=2.0.0", variable)));
    }

    [Fact]
    public void TheVehiclesOwnIdentityIsWarnedOf()
    {
        using var folder = new ConfigurationFolder();

        Assert.Contains(
            folder.Load(ConfigurationFolder.Minimal, "AGVEDGE_VDA5050__SERIALNUMBER=agv-1").Warnings,
            warning => warning.Contains("vda5050.serialNumber", StringComparison.Ordinal));
    }

    private static PoseMessage Ok(Pose pose, double[] covariance)
    {
        var message = new PoseMessage("m");
        message.Set(0, DateTimeOffset.UnixEpoch, new() { State = PoseState.Ok, Pose = pose }, covariance);
        return message;
    }

    private static JsonElement Write(IPoseFormat format, PoseMessage pose)
    {
        using var payload = new JsonPayload();
        return JsonElement.Parse(payload.Write(pose, format.Write).FirstSpan);
    }
}
