using System.CommandLine;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Tools;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Commands;

internal static class SimulateCommand
{
    private const double MaxSeconds = 30 * 24 * 3600;

    private const string Description = """
        Puts the simulated tags of a moving vehicle on pseudo-terminals, with a configuration that the daemon runs on.
        With --record it writes a recording with its truth instead, without waiting for real time.
        """;

    private static readonly Dictionary<string, Func<Route>> NamedRoutes = new()
    {
        ["loop"] = () => Routes.Loop(),
        ["tour"] = () => Routes.Tour(),
        ["errand"] = () => Routes.Errand,
        ["paper"] = () => Routes.Paper,
    };

    public static Command Create()
    {
        var protocols = new Option<string[]>("--protocol")
        {
            Description = $"One name for all three tags, or two or three, one a tag, with commas between: {Protocol.Names}.",
            HelpName = "NAMES",
            DefaultValueFactory = _ => ["dwm1001"],
        };
        var rate = NumberOption.Create("--rate", "HZ", 10, 1, 200, "Each tag's rounds a second.");
        var noise = NumberOption.Create("--noise", "M", 0.1, 0, 5, "The standard deviation of a range.");
        var lost = NumberOption.Create("--lost", "SHARE", 0, 0, 1, "The share of the ranges that never arrive.");
        var blocked = NumberOption.Create("--blocked", "SHARE", 0, 0, 1, "The share of the ranges that are 0.5 to 3 m too long.");
        var seed = new Option<int>("--seed")
        {
            Description = "Seeds the noise and the faults.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var route = new Option<string>("--route") { Description = "What the vehicle drives.", DefaultValueFactory = _ => "loop" };
        route.AcceptOnlyFromAmong([.. NamedRoutes.Keys]);
        var site = new Option<string>("--site")
        {
            Description = "17 anchors among shelves, or 8 in an open hall. When absent, the warehouse if the protocols allow.",
        };
        site.AcceptOnlyFromAmong("warehouse", "hall");
        var duration = NumberOption.Create(
            "--duration", "S", 0, 0.1, MaxSeconds, "The seconds to drive for. When absent: until Ctrl+C, or one pass to record.");
        duration.DefaultValueFactory = null;
        var folder = new Option<string>("--out", "-o")
        {
            Description = "The folder for the configuration, anchor list and ports. A temporary one when absent.",
            HelpName = "DIR",
        };
        var record = new Option<string>("--record") { Description = "Write a recording to this folder.", HelpName = "DIR" };
        var command = new Command("simulate", Description)
        {
            protocols, rate, noise, lost, blocked, seed, route, site, duration, folder, record,
        };
        command.SetAction((parsed, stop) =>
        {
            var tags = TagProtocols(parsed.GetRequiredValue(protocols));
            var sigma = parsed.GetValue(noise);
            var ranges = new RangeSimulator(parsed.GetValue(seed), sigma, parsed.GetValue(lost), parsed.GetValue(blocked))
            {
                InOpenHall = IsHall(parsed.GetValue(site), tags),
            };
            var drive = new SimulatedDrive(
                tags, NamedRoutes[parsed.GetRequiredValue(route)](), ranges, 1 / parsed.GetValue(rate), sigma);
            double? seconds = parsed.GetResult(duration) is null ? null : parsed.GetValue(duration);
            if (parsed.GetValue(record) is not { } recording)
            {
                return drive.ServeAsync(parsed.GetValue(folder), seconds, stop);
            }

            return parsed.GetValue(folder) is null
                ? Task.Run(() => drive.Record(recording, seconds, stop), stop)
                : throw new InputException("--record writes a recording and --out serves live tags. Give one of them.");
        });
        return command;
    }

    private static Protocol[] TagProtocols(string[] given) =>
        given.SelectMany(names => names.Split(',')).Select(ProtocolOption.Find).ToArray() switch
        {
            [var all] => [.. Warehouse.Tags.Select(_ => all)],
            var each when each.Length <= Warehouse.Tags.Count => each,
            var many => throw new InputException(
                $"--protocol names {many.Length} tags, and the vehicle has {Warehouse.Tags.Count}. Name no more than that."),
        };

    private static bool IsHall(string? site, Protocol[] tags)
    {
        var slotted = tags.FirstOrDefault(protocol => protocol.Name is "trek" or "haoru");
        return site == "warehouse" && slotted is not null
            ? throw new InputException($"{slotted} has too few anchor slots for the warehouse. Give --site hall.")
            : site == "hall" || slotted is not null;
    }
}
