using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using AgvEdge.Analysis.Csv;
using AgvEdge.Demo;
using AgvEdge.Web;

namespace AgvEdge.Commands;

internal static class DemoCommand
{
    private const double MaxSeconds = 30 * 24 * 3600;

    private const string Description = """
        Runs the whole daemon on simulated tags and an embedded MQTT broker; needs no hardware or configuration.
        Serves the live page, prints the published pose beside the truth each second, and at the end the mean error.
        """;

    public static Command Create()
    {
        var duration = NumberOption.Create(
            "--duration", "S", 60, 0.1, MaxSeconds, "The seconds to drive for; Ctrl+C ends it sooner.");
        var mqttPort = new Option<int?>("--mqtt-port")
        {
            Description = "The broker's port on 127.0.0.1. A free one when absent.",
            HelpName = "N",
            CustomParser = ParsePort,
        };
        var webPort = new Option<int?>("--web-port")
        {
            Description = $"The live page's port on 127.0.0.1. When absent {new WebSettings().Port}, or a free one if that is taken.",
            HelpName = "N",
            CustomParser = ParsePort,
        };
        var command = new Command("demo", Description) { duration, mqttPort, webPort };
        command.SetAction((parsed, stop) =>
            DemoDrive.RunAsync(
                TimeSpan.FromSeconds(parsed.GetValue(duration)), parsed.GetValue(mqttPort), parsed.GetValue(webPort), stop));
        return command;
    }

    private static int? ParsePort(ArgumentResult given)
    {
        var text = given.Tokens[0].Value;
        if (!ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) || port == 0)
        {
            given.AddError(
                $"{((OptionResult)given.Parent!).Option.Name} is {UserText.Quote(text)}. Give a whole number from 1 to {ushort.MaxValue}.");
        }

        return port;
    }
}
