using System.Globalization;
using System.Text.RegularExpressions;
using AgvEdge.Configuration;
using AgvEdge.Configuration.Schema;
using AgvEdge.Localization;
using AgvEdge.Uwb.Protocols;
using Serilog.Events;
using static AgvEdge.Tests.Configuration.ConfigurationFolder;

namespace AgvEdge.Tests.Configuration;

public sealed class ConfigurationReaderTests : IDisposable
{
    private readonly ConfigurationFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EverySettingReachesItsPropertyInAnyLocale()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;

        var read = folder.Load(Full);

        Assert.Equal(
            ("Stapler-ü7", "hall 1", 0.05, LogEventLevel.Debug), (read.VehicleId, read.MapId, read.EpochSeconds, read.LogLevel));
        Assert.Equal(new LocalizerOptions
        {
            Mode = PoseMode.Spatial,
            Height = 0.3,
            Sigma = 0.25,
            Drive = Drive.Wheeled,
            Processing = Processing.Snapshot,
            LastingBias = 0.1,
            AlertLimit = 0.6,
            YawAlertLimit = 0.2,
            MaxCoast = 0.5,
        }, read.Localizer with { Bias = null });
        Assert.Equal(0.1, read.Localizer.Bias.Offset);
        Assert.Equal(("localhost", 1884, 8081), (read.Mqtt.Host, read.Mqtt.Port, read.Web.Port));
        Assert.Equal(folder.Files["captures"], read.Capture.Folder);
        Assert.Equal(new("2", new(10, 0, 4)), read.Anchors[1]);
        Assert.Equal(new(1, 0.5, -0.15), read.Tags[0].Position);
        Assert.Equal(
            new("a", folder.Files["uwb-a"], Protocol.Find("dwm1001"), 9600, 0xDECA0123456789AB) { UpdateInterval = 0.3 },
            read.Tags[0].Settings);
        var (port, twr) = (read.Tags[1].Settings.Port, read.Tags[1].Settings.Twr);
        Assert.Equal(
            ("COM12", 32900, 32800, 32700.5), (port, twr.AntennaDelay, twr.AnchorAntennaDelay, twr.AnchorAntennaDelays[2]));
        Assert.Equal(
            (PowerBias.Narrow64, 299792458, 4, 0.05), (twr.PowerBias, twr.SpeedOfLight, twr.AnchorsPerRound, twr.ReplyTimeout));
    }

    [Fact]
    public void WhatIsPrintedLoadsAgainUnchanged()
    {
        var printed = ConfigurationWriter.ToJson(folder.Load(Full));

        Assert.All(
            Settings.Root.Descendants(""),
            each => Assert.Equal(!each.Setting.Secret, printed.Contains($"\"{each.Setting.Name}\":")));
        Assert.Equal(printed, ConfigurationWriter.ToJson(folder.Load(printed)));
    }

    [Fact]
    public void SpatialModeOnTagsInALineIsWarnedOf() => Assert.Contains(
        "no pose will be ok", Assert.Single(folder.Load(Minimal, "AGVEDGE_VEHICLE__MODE=spatial").Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void AbsentSectionsAreOffOrAtTheirDefaults()
    {
        var read = folder.Load(Minimal);

        Assert.Equal(("127.0.0.1", 1883, 0.1, 0.1), (read.Mqtt.Host, read.Mqtt.Port, read.EpochSeconds, read.Localizer.Sigma));
        Assert.Null(read.Web);
        Assert.Null(read.Capture);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void EveryMistakeIsNamedAtOnceWithItsLine()
    {
        folder.Files.Write("anchors.csv", "id,x,y,z\n1,0,0,3\n1,10,0,4\n3,ten,10,3\n");

        var mistakes = folder.Mistakes("""
            {
              "vehicle": { "id": "agv/1", "hieght": 0.3 },
              "site": { "anchors": "anchors.csv" },
              "tags": [
                { "id": "a", "x": 0, "y": 0, "port": "p", "protocol": "dwm101" },
                { "id": "A", "x": 0.01, "y": 0, "port": "p", "protocol": "dwm1001" }
              ],
              "ranging": { "sigma": -1 }
            }
            """);

        string[] expected =
        [
            @"edge.json:2: vehicle.hieght: .*Did you mean 'height'\?", "edge.json:2: vehicle.id: 'agv/1'",
            @"edge.json:5: tags\[0].protocol: .*Did you mean 'dwm1001'\?", @"edge.json:6: tags\[1].port: .*repeated",
            @"tags\[1].*'A' is repeated", "too close", "edge.json:8: ranging.sigma: '-1'",
            "anchors.csv.*3.*repeated", "anchors.csv.*4.*'ten'",
        ];
        Assert.All(expected, pattern => Assert.Single(mistakes, mistake => Regex.IsMatch(mistake, pattern)));
        Assert.Equal(expected.Length, mistakes.Count);
    }

    [Theory]
    [InlineData("\"vehicle\"", "\"vehical\"", "Did you mean 'vehicle'?")]
    [InlineData("\"anchors\"", "\"anchorsFile\"", "Did you mean 'anchors'?")]
    [InlineData("\"tags\"", "\"tag\"", "Did you mean 'tags'?")]
    [InlineData("\"baud\"", "\"speed\"", "The settings here are id, x, y")]
    [InlineData("\"sigma\": 0.25", "\"sigma\": 0.25, \"Sigma\": 1", "ranging.sigma: already set at")]
    [InlineData("\"id\": \"Stapler-ü7\",", "", "vehicle.id: missing")]
    [InlineData("\"x\": -1,", "", "tags[1].x: missing")]
    [InlineData("\"x\": -1,", "\"x\": -1000,", "from -100 to 100")]
    [InlineData("0.25", "\"NaN\"", "ranging.sigma: 'NaN'")]
    [InlineData("0.25", "1e999", "ranging.sigma: '1e999'")]
    [InlineData("0.25", "[0.25]", "ranging.sigma: a list")]
    [InlineData("0.25", "0,25", "decimal point")]
    [InlineData("/* a comment */", "```", "Remove the ``` lines")]
    [InlineData("1884", "65536", "from 1 to 65535")]
    [InlineData("1884", "1884.5", "a whole number")]
    [InlineData("localhost", "mqtt://localhost", "without scheme or port")]
    [InlineData("hall 1", "hall\\n1", "site.mapId")]
    [InlineData("\"hall 1\"", "'hall 1'", "straight double quotes")]
    [InlineData("\"anchors.csv\"", "\"C:\\site\\anchors.csv\"", "backslash twice")]
    [InlineData("anchors.csv", "absent.csv", "there is no file")]
    [InlineData("\"updateInterval\": 0.3", "\"updateInterval\": 0.25", "multiple of 0.1")]
    [InlineData("\"updateInterval\": 0.3", "\"twr\": {}", "would do nothing for dwm1001")]
    [InlineData("\"2\":", "\"9\":", "the anchor list lacks '9'")]
    public void OneSlipGivesOneMessageWithItsCure(string right, string wrong, string expected) =>
        Assert.Contains(expected, Assert.Single(folder.Mistakes(Full.Replace(right, wrong))));

    [Theory]
    [InlineData(0, "fewer than two tags")]
    [InlineData(1, "fewer than two tags")]
    [InlineData(9, "Keep at most 8")]
    public void TheNumberOfTagsIsLimited(int count, string expected) =>
        Assert.Contains(expected, Assert.Single(folder.Mistakes(WithTags(count))));

    [Fact]
    public void TheLargestVehicleAndSiteAreAccepted()
    {
        var rows = Enumerable.Range(0, 4096).Select(i => $"{i:X4},{500_000 + i % 64 * 10},{5_400_000 + i / 64 * 10},4\n");
        folder.Files.Write("anchors.csv", "id,x,y,z\n" + string.Concat(rows));

        var read = folder.Load(WithTags(8));

        Assert.Equal((8, 4096), (read.Tags.Count, read.Anchors.Count));
    }

    [Theory]
    [InlineData("north", "no tag can name 'north'")]
    [InlineData("00A1", "are one anchor")]
    public void AnchorIdsMustSuitTheProtocol(string id, string expected)
    {
        folder.Files.Write("anchors.csv", $"id,x,y,z\nA1,0,0,3\n{id},10,0,4\n");

        Assert.Contains(expected, Assert.Single(folder.Mistakes(Minimal)));
    }

    [Fact]
    public void FilesPastTheLimitsAreRefusedInFewWords()
    {
        Assert.Contains("empty", Assert.Single(folder.Mistakes(" \n")));
        Assert.Contains("larger than", Assert.Single(folder.Mistakes(Minimal + new string(' ', NodeParser.MaxBytes))));
        Assert.Contains("nested more than", Assert.Single(folder.Mistakes(new string('[', 100_000))));
        var keys = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"\"key{i}\": 1,"));
        Assert.InRange(folder.Mistakes($"{{{keys}}}").Count, 100, 250);
    }

    [Fact]
    public void VariablesReplaceAddAndRemoveSettings()
    {
        var read = folder.Load(
            Full,
            "AGVEDGE_MQTT__PORT=2000", "AGVEDGE_Site__MapId=hall-2", "AGVEDGE_RANGING__SIGMA=", "OTHER_MQTT__PORT=1",
            "AGVEDGE_TAGS__1__X=-2.5", "AGVEDGE_TAGS__2__ID=c", "AGVEDGE_TAGS__2__X=0", "AGVEDGE_TAGS__2__Y=1",
            "AGVEDGE_TAGS__2__PORT=uwb-c", "AGVEDGE_TAGS__2__PROTOCOL=dwm1001");

        Assert.Equal((2000, "localhost", "hall-2", 0.1), (read.Mqtt.Port, read.Mqtt.Host, read.MapId, read.Localizer.Sigma));
        Assert.Equal([("a", 1), ("b", -2.5), ("c", 0)], read.Tags.Select(tag => (tag.Settings.Id, tag.Position.X)));
    }

    [Theory]
    [InlineData("AGVEDGE_MQTT__PORT=many", "mqtt.port: 'many'")]
    [InlineData("AGVEDGE_MQTT__PROT=1", "Did you mean 'port'?")]
    [InlineData("AGVEDGE_TAGS__5__X=1", "not in the list")]
    public void AWrongVariableIsNamed(string variable, string expected)
    {
        var mistake = Assert.Single(folder.Mistakes(Minimal, variable));

        Assert.StartsWith($"environment variable {variable.Split('=')[0]}:", mistake);
        Assert.Contains(expected, mistake);
    }

    [Fact]
    public void WhatHasNoEffectIsWarnedOf()
    {
        var read = folder.Load(Minimal, "AGVEDGE_MQTT_PORT=2000", "AGVEDGE_HOME=/opt");

        Assert.Equal(1883, read.Mqtt.Port);
        Assert.Contains("two underscores", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AnEmptyValueThatFallsBackToADefaultIsWarnedOf()
    {
        var read = folder.Load(Minimal.Replace("\"agv-1\"", "\"agv-1\", \"height\": null"), "AGVEDGE_RANGING__SIGMA=");

        Assert.Collection(
            read.Warnings,
            warning => Assert.Contains("edge.json:2: vehicle.height: no value, so the default of 0 ", warning),
            warning => Assert.Contains("AGVEDGE_RANGING__SIGMA: ranging.sigma: no value, so the default of 0.1 ", warning));
    }

    private static string WithTags(int count)
    {
        var tags = Enumerable.Range(0, count)
            .Select(i => $$"""{ "id": "t{{i}}", "x": {{i}}, "y": 0, "port": "p{{i}}", "protocol": "dwm1001" },""");
        return $$"""{ "vehicle": { "id": "v" }, "site": { "anchors": "anchors.csv" }, "tags": [{{string.Concat(tags)}}] }""";
    }
}
