using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;
using AgvEdge.Demo;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Tools;

/// <summary>A simulated vehicle's drive, served live on pseudo-terminals or written as a recording.</summary>
/// <param name="period">The seconds between one tag's rounds.</param>
/// <param name="noise">The standard deviation of the <paramref name="ranges"/>.</param>
internal sealed class SimulatedDrive(
    IReadOnlyList<Protocol> protocols, Route route, RangeSimulator ranges, double period, double noise)
{
    private const string VehicleId = "simulated";

    // Some protocols round to centimetres, and the vehicle moves between its tags' rounds.
    private const double LeastSigma = 0.03;

    // A site of DWM1001s keeps their four digits; the other protocols count from low numbers.
    private readonly string[] anchorIds = ranges.InOpenHall
        ? [.. ranges.Anchors.Select(anchor => anchor.Id)]
        : [.. ranges.Anchors.Select((_, index) => $"{index + (protocols.All(protocol => protocol.HexAnchorIds) ? 1001 : 1)}")];

    private double Sigma => Math.Max(noise, LeastSigma);

    /// <param name="seconds">Null for no end.</param>
    public async Task ServeAsync(string? path, double? seconds, CancellationToken stop)
    {
        if (!PseudoTerminal.IsSupported)
        {
            throw new InputException("This system has no pseudo-terminals. Use `agv-edge demo`, or --record.");
        }

        using var folder = new SimulationFolder(path);
        using var rig = new TagRig(
            new(protocols, route, ranges) { Period = period, AnchorIds = anchorIds, LinkFolder = folder.Path });
        var vehicle = DemoVehicle.Configure(rig, new MqttSettings());
        var configuration = vehicle with
        {
            VehicleId = VehicleId,
            MapId = ranges.InOpenHall ? "hall" : vehicle.MapId,
            EpochSeconds = period,
            Localizer = vehicle.Localizer with { Sigma = Sigma },
        };
        var file = folder.Write(ConfigurationWriter.ToJson(configuration), rig.Anchors);
        await Console.Out.WriteLineAsync(file);
        await Console.Error.WriteLineAsync($"""
            {string.Join('\n', rig.Tags.Select(tag => $"{tag.Settings.Id}: {tag.Settings.Protocol} on {tag.Settings.Port}"))}
            Ctrl+C ends the drive. With a broker on {vehicle.Mqtt.Host}:{vehicle.Mqtt.Port}, run in other terminals:

              agv-edge run --config {ShellWord(file)}
              mosquitto_sub -t {new Topics(VehicleId).Pose}

            """);
        var limit = seconds is { } end ? TimeSpan.FromSeconds(end) : Timeout.InfiniteTimeSpan;
        await Task.Delay(limit, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <param name="seconds">Null for one pass of the route.</param>
    public void Record(string folder, double? seconds, CancellationToken stop)
    {
        // As on the live rig, the tags take turns, spread evenly over the period.
        var rounds = Math.Max(1, (long)Math.Round((seconds ?? route.Duration) / period));
        var truth = Enumerable.Sequence(0, rounds * protocols.Count - 1, 1L).Select(turn =>
        {
            stop.ThrowIfCancellationRequested();
            var time = turn * period / protocols.Count;
            return new TimedPose(time, route.PoseAt(time));
        });
        NamedPoint[] anchors = [.. ranges.Anchors.Select((anchor, index) => anchor with { Id = anchorIds[index] })];
        RecordingWriter.Write(folder, anchors, [.. Warehouse.Tags.Take(protocols.Count)], Measure, truth, powers: false);
        Console.Error.WriteLine(Invariant($"""
            Recorded {rounds * period:0.###} s. To solve it and see the errors:

              agv-edge solve {ShellWord(folder)} --height {Warehouse.Height} --drive wheeled --sigma {Sigma} --epoch {period:0.######} -o poses.csv
            """));

        void Measure(Action<RangeMeasurement> write)
        {
            var tag = 0;
            foreach (var (time, pose) in truth)
            {
                foreach (var range in ranges.Measure(time, pose, tag))
                {
                    write(range);
                }

                tag = (tag + 1) % protocols.Count;
            }
        }
    }

    private static string ShellWord(string path) => path.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c))
        ? path
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
