using System.CommandLine;
using System.IO.Ports;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Logging;
using AgvEdge.Tools;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Probing;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Commands;

internal static class ProbeCommand
{
    private const int MaxPorts = 64;
    private const int AnchorsTried = 32;

    private const string Description = """
        Finds the protocol, baud rate and device id on each named port, shows the anchors heard, and prints a tags section.
        It listens before it sends anything. With no port named it lists the candidates and opens none.
        """;

    public static Command Create()
    {
        var ports = new Argument<string[]>("PORT") { Description = "A tag's serial port.", Arity = ArgumentArity.ZeroOrMore };
        var protocol = ProtocolOption.Create("Try this protocol only.");
        var baud = new Option<int?>("--baud") { Description = "Try this baud rate only.", HelpName = "N" };
        var anchors = new Option<string>("--anchors")
        {
            Description = $"The anchors.csv to ask a dw1000-twr tag for. Anchors 0 to {AnchorsTried - 1} when absent.",
            HelpName = "FILE",
        };
        var command = new Command("probe", Description) { ports, protocol, baud, anchors };
        command.SetAction((parsed, stop) => ProbeAsync(
            parsed.GetValue(ports) ?? [],
            parsed.GetValue(protocol) is { } name ? [ProtocolOption.Find(name)] : Protocol.All,
            parsed.GetValue(baud),
            AnchorIds(parsed.GetValue(anchors)),
            stop));
        return command;
    }

    private static async Task<int> ProbeAsync(
        string[] ports, IReadOnlyList<Protocol> protocols, int? baud, string[] anchorIds, CancellationToken stop)
    {
        Check(ports, baud);
        if (ports.Length == 0)
        {
            ProbeReport.ListCandidates(SerialPort.GetPortNames(), Console.Out);
            return 0;
        }

        await Console.Error.WriteLineAsync("Listening first. A tag that only answers requests takes some seconds more.");
        var results = await Task.WhenAll(ports.DistinctBy(PortNames.Device).Select(port =>
            Task.Factory.StartNew(() => Probe(port), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        ProbeReport.Write(results, Console.Out);
        return results.Max(result => result.Tag is not null ? 0 : result.Unusable ? 2 : 1);

        ProbedPort Probe(string port)
        {
            var probe = new PortProbe(rate => SerialPorts.Open(port, rate), protocols, anchorIds, stop);
            try
            {
                return new(port, probe.Run(baud), probe.IsForeign
                    ? "it sends something that no known protocol explains: if it is a tag, give --protocol and --baud"
                    : "it is silent and answers no known request: check power and wiring, and that the tag is set to report");
            }
            catch (IOException failure)
            {
                return new(port, null, failure.Message, Unusable: true);
            }
        }
    }

    private static void Check(string[] ports, int? baud)
    {
        if (ports.FirstOrDefault(port => port.Length == 0 || port.StartsWith('-')) is { } odd)
        {
            throw new InputException($"'{PlainText.Excerpt(odd)}' is neither a port nor an option. See 'agv-edge probe --help'.");
        }

        if (ports.Length > MaxPorts)
        {
            throw new InputException($"{ports.Length} ports are named. Name at most {MaxPorts}, and only those of tags.");
        }

        if (baud is < 300 or > 12_000_000)
        {
            throw new InputException($"--baud is {baud}. Give a rate from 300 to 12000000, like 115200.");
        }
    }

    private static string[] AnchorIds(string? path)
    {
        if (path is null)
        {
            return [.. Enumerable.Range(0, AnchorsTried).Select(address => $"{address}")];
        }

        List<string> mistakes = [];
        var anchors = PointList.Read(path, PointKind.Anchor, mistakes);
        return mistakes.Count > 0 ? throw new InputException(mistakes) : [.. anchors.Select(anchor => anchor.Id)];
    }
}
