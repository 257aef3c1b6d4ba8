using System.CommandLine;
using AgvEdge.Configuration;

namespace AgvEdge.Commands;

internal static class CheckCommand
{
    private const string Description = """
        Validates a configuration and its anchor list, and prints the settings in effect as JSON.
        Opens no port and no connection, so it is safe beside a running daemon.
        Exits 0 if it is valid, or 2 after naming every mistake.
        """;

    public static Command Create()
    {
        var config = ConfigOption.Create();
        var command = new Command("check", Description) { config };
        command.SetAction(parsed => Check(ConfigurationReader.Load(parsed.GetRequiredValue(config), connects: true)));
        return command;
    }

    private static void Check(EdgeConfiguration configuration)
    {
        Console.Out.WriteLine(ConfigurationWriter.ToJson(configuration));
        foreach (var warning in configuration.Warnings.Concat(AbsentPorts(configuration)))
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        Console.Error.WriteLine(
            $"The configuration is valid: vehicle {configuration.VehicleId}, {configuration.Tags.Count} tags, "
            + $"{configuration.Anchors.Count} anchors.");
    }

    // Not a mistake: a configuration is often checked at a desk, and the daemon waits for a port to appear.
    private static IEnumerable<string> AbsentPorts(EdgeConfiguration configuration) =>
        from tag in configuration.Tags.Select(tag => tag.Settings)
        where !OperatingSystem.IsWindows() && !Path.Exists(tag.Port)
        let cure = TagSection.IsDeviceName(tag.Port) ? "Give its whole path, from /dev." : "Plug the tag in, or correct the path."
        select $"the port {tag.Port} of tag {tag.Id} does not exist at present. {cure}";
}
