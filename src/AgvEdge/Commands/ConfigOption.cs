using System.CommandLine;

namespace AgvEdge.Commands;

internal static class ConfigOption
{
    public static Option<string> Create() => new("--config", "-c")
    {
        Description = "The configuration, in JSON. Variables such as AGVEDGE_MQTT__PORT override its settings.",
        HelpName = "FILE",
        Required = true,
    };
}
