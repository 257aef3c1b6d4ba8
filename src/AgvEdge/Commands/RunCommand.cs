using System.CommandLine;
using AgvEdge.Configuration;
using AgvEdge.Hosting;

namespace AgvEdge.Commands;

internal static class RunCommand
{
    private const string Description = """
        Runs the daemon: reads the tags and publishes agv/<vehicle id>/pose and /status over MQTT.
        Waits for tags and a broker that are absent, and logs on standard error.
        Exits 0 on Ctrl+C or SIGTERM, 2 if the configuration is wrong, 1 on any other failure.
        """;

    public static Command Create()
    {
        var config = ConfigOption.Create();
        var command = new Command("run", Description) { config };
        command.SetAction((parsed, stop) =>
            new Daemon(ConfigurationReader.Load(parsed.GetRequiredValue(config), connects: true)).RunAsync(stop));
        return command;
    }
}
