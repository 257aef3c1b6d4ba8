using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;
using AgvEdge.Tests.Support;

namespace AgvEdge.Benchmarks;

/// <summary>Microseconds an epoch.</summary>
internal sealed record PeerTimes(string Version, double Solve, double WithProblem, double SolveByRange, double Tiny);

internal sealed record PeerRun(PeerTimes Times, Pose[] ByCeres, Pose[] ByTiny);

/// <summary>ceres_peer.cc, compiled for this machine and given a planar scene.</summary>
internal sealed class CeresPeer
{
    private readonly Tool peer;
    private readonly double height;

    public CeresPeer(Scene scene, TempFolder folder)
    {
        File.WriteAllLines(folder["epochs.txt"], Input(scene));
        (peer, height) = (new(Compile(), folder["epochs.txt"]), scene.Height);
    }

    public PeerRun Run()
    {
        var lines = peer.Run().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var rows = lines.Skip(1)
            .Select(line => Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        Pose[] Poses(int first) =>
            [.. rows.Select(row => new Pose(new(row[first], row[first + 1], height), 0, 0, row[first + 2]))];

        return new(JsonSerializer.Deserialize<PeerTimes>(lines[0], JsonSerializerOptions.Web), Poses(0), Poses(3));
    }

    private static string Compile()
    {
        var source = Path.Combine(AppContext.BaseDirectory, "ceres_peer.cc");
        var program = Path.ChangeExtension(source, null);
        try
        {
            if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
            {
                new Tool("c++").Run(
                    "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3", source, "-o", program, "-lceres",
                    "-lglog");
            }

            return program;
        }
        catch (Exception failure) when (failure is Win32Exception or InvalidOperationException)
        {
            throw new InputException($"The peer does not compile. Install g++ and libceres-dev.\n{failure.Message}");
        }
    }

    private static IEnumerable<string> Input(Scene scene)
    {
        var recording = Recording.Open(scene.Folder);
        using var truth = new TruthCursor(recording.Truth ?? []);
        Pose? previous = null;
        foreach (var (time, ranges) in scene.Epochs())
        {
            var now = truth.PoseAt(time);
            var start = previous ?? now ?? throw new InputException(
                $"{scene.Folder}: Ceres starts from the truth. Give a truth.csv from the first epoch on.");
            previous = now ?? previous;
            yield return FormattableString.Invariant($"{ranges.Length} {start.Position.X} {start.Position.Y} {start.Yaw}");
            foreach (var range in ranges)
            {
                var (tag, anchor) = (recording.Tags[range.Tag].Position, recording.Anchors[range.Anchor].Position);
                yield return FormattableString.Invariant(
                    $"{tag.X} {tag.Y} {anchor.X} {anchor.Y} {scene.Height + tag.Z - anchor.Z} {range.Metres}");
            }
        }
    }
}
