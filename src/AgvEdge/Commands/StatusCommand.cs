using System.CommandLine;
using System.Text.Json;
using AgvEdge.Configuration;
using AgvEdge.Mqtt;
using AgvEdge.Watching;

namespace AgvEdge.Commands;

internal static class StatusCommand
{
    private const string Description = """
        Shows the running daemon's pose, tags and anchors, as its MQTT topics give them.
        Exits 0 if the pose is ok or coasting, 1 if it is not or no pose comes, and 2 for a wrong configuration.
        """;

    public static Command Create()
    {
        var config = ConfigOption.Create();
        var json = new Option<bool>("--json") { Description = "Print the verdict and both messages as JSON." };
        var wait = NumberOption.Create("--wait", "S", 2, 0.1, 600, "How long to wait for a pose, beyond the length of an epoch.");
        var command = new Command("status", Description) { config, json, wait };
        command.SetAction(async (parsed, stop) =>
        {
            var configuration = ConfigurationReader.Load(parsed.GetRequiredValue(config), connects: true);
            var (broker, id) = (configuration.Mqtt, configuration.VehicleId);
            var patience = TimeSpan.FromSeconds(parsed.GetValue(wait) + configuration.EpochSeconds);
            var picture = await VehiclePicture.TakeAsync(broker, new Topics(id, broker.TopicPrefix), patience, stop);
            Print(new(picture, id, $"{broker.Host}:{broker.Port}"), parsed.GetValue(json));
            return picture.IsHealthy ? 0 : 1;
        });
        return command;
    }

    private static void Print(StatusReport report, bool asJson)
    {
        if (!asJson)
        {
            Console.Out.WriteLine(string.Join('\n', report.Lines()));
            return;
        }

        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output))
        {
            report.Write(json);
        }

        output.Write("\n"u8);
    }
}
