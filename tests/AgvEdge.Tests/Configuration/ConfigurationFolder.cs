using AgvEdge.Analysis.Calibrating;
using AgvEdge.Configuration;
using AgvEdge.Localization.Calibration;

namespace AgvEdge.Tests.Configuration;

/// <summary>A folder with an anchor list, in which a test writes a configuration and reads it.</summary>
internal sealed class ConfigurationFolder : IDisposable
{
    /// <summary>Only what is required.</summary>
    public const string Minimal = """
        {
          "vehicle": { "id": "agv-1" },
          "site": { "anchors": "anchors.csv" },
          "tags": [
            { "id": "front", "x": 1, "y": 0, "port": "uwb-front", "protocol": "dwm1001" },
            { "id": "rear", "x": -1, "y": 0, "port": "uwb-rear", "protocol": "dwm1001" }
          ]
        }
        """;

    /// <summary>Every setting, and none at its default.</summary>
    public const string Full = """
        {
          "vehicle": { "id": "Stapler-ü7", "mode": "spatial", "height": 0.3, "drive": "wheeled" },
          "site": { "mapId": "hall 1", "anchors": "anchors.csv" }, /* a comment */
          "tags": [
            { "id": "a", "x": 1, "y": 0.5, "z": -0.15, "port": "uwb-a", "protocol": "dwm1001",
              "baud": 9600, "deviceId": "DECA0123456789AB", "updateInterval": 0.3 },
            { "id": "b", "x": -1, "y": 0, "port": "COM12", "protocol": "dw1000-twr",
              "twr": { "antennaDelay": 32900, "anchorAntennaDelay": 32800, "anchorAntennaDelays": { "2": 32700.5 },
                "powerBias": "narrow64", "speedOfLight": 299792458, "anchorsPerRound": 4, "replyTimeout": 0.05 } },
          ],
          "ranging": { "sigma": 0.25, "lastingBias": 0.1, "calibration": "calibration.json", "epoch": 0.05 },
          "localizer": { "processing": "snapshot", "alertLimit": 0.6, "yawAlertLimit": 0.2, "maxCoast": 0.5 },
          "mqtt": { "host": "localhost", "port": 1884, "username": "agv", "passwordFile": "secret", "version": 5,
            "clientId": "truck", "topicPrefix": "plant/agv", "tls": { "caFile": "ca.crt", "serverName": "broker.test",
              "revocation": "online", "certificateFile": "agv.crt", "keyFile": "agv.key" } },
          "web": { "port": 8081 },
          "capture": { "folder": "captures" },
          "vda5050": { "interfaceName": "plant", "manufacturer": "acme", "serialNumber": "7-uwb", "version": "2.0.0" },
          "ros": { "frameId": "hall" },
          "log": { "level": "debug" }, // and another
        }
        """;

    public ConfigurationFolder()
    {
        Files.Write("anchors.csv", "id,x,y,z\n1,0,0,3\n2,10,0,4\n3,10,10,3\n4,0,10,4\n");
        var antennas = "ab1234".ToDictionary(id => $"{id}", _ => new AntennaBias(0, [], []));
        Files.Write("calibration.json", new CalibrationFile(0.05, 0.02, 0.1, null, antennas, antennas).ToJson());
    }

    public TempFolder Files { get; } = new();

    public string Write(string text) => Files.Write("edge.json", text);

    /// <param name="variables">Each as <c>NAME=value</c>.</param>
    public EdgeConfiguration Load(string text, params string[] variables) => ConfigurationReader.Load(
        Write(text), variables.Select(variable => variable.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]));

    public IReadOnlyList<string> Mistakes(string text, params string[] variables) =>
        Assert.Throws<InputException>(() => Load(text, variables)).Mistakes;

    public void Dispose() => Files.Dispose();
}
