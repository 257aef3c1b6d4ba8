using AgvEdge.Configuration;
using AgvEdge.Hosting;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Replaying;

/// <summary>Sends capture files through the daemon's own decoders, epochs and localizer.</summary>
/// <param name="instead">Settings to use in place of the captured ones.</param>
internal sealed class Replay(EdgeConfiguration? instead, IReplaySink sink, ILinkLog log) : IPoseSink
{
    // Between two runs, in seconds: long enough for any track to end.
    private const double Pause = 10;

    private CapturePlayer? player;
    private CaptureHeader? previous;
    private double shift;
    private double lastTime = double.NegativeInfinity;

    public static string[] FilesAt(string path)
    {
        var files = Directory.Exists(path) ? CaptureFolder.FilesIn(path) : File.Exists(path) ? [path] : null;
        return files switch
        {
            null => throw new InputException($"{path}: no such file or folder. Name a capture, or the daemon's capture.folder."),
            [] =>
                throw new InputException($"{path}: no {CaptureFormat.Extension} file is here. Name the daemon's capture.folder."),
            _ => files,
        };
    }

    /// <summary>The configuration that the files were captured with, which must name the same tags and anchors in all.</summary>
    public static EdgeConfiguration CommonConfiguration(IReadOnlyList<string> files)
    {
        EdgeConfiguration? first = null;
        foreach (var file in files)
        {
            using var stream = Open(file);
            if (new CaptureReader(stream, file).Header is { } header)
            {
                var next = DriveCapture.ConfigurationIn(header, file);
                first ??= next;
                if (!next.Anchors.SequenceEqual(first.Anchors) || !next.TagPoints.SequenceEqual(first.TagPoints))
                {
                    throw new InputException(
                        $"{file} has other anchors or tags than the files before it. Take those apart, or give one --config for all.");
                }
            }
        }

        return first ?? throw NothingIn(files);
    }

    public void Play(IReadOnlyList<string> files)
    {
        foreach (var file in files)
        {
            using var stream = Open(file);
            Play(stream, file);
        }

        if (previous is null)
        {
            throw NothingIn(files);
        }
    }

    public void Play(Stream stream, string name)
    {
        var reader = new CaptureReader(stream, name);
        if (reader.Header is not { } header)
        {
            log.Warn($"{name} is cut off or damaged in its header, and is left out.");
            return;
        }

        player = previous?.Run == header.Run && previous.Part + 1 == header.Part ? player : null;
        shift = previous is null || previous.Run == header.Run ? shift : Math.Ceiling(Math.Max(lastTime, 0) + Pause);
        previous = header;
        var damaged = false;
        while (reader.MoveNext())
        {
            player = reader.FollowsDamage || player is null ? Begin(header, name) : player;
            damaged |= !player.Play(reader.Events) | reader.FollowsDamage;
        }

        if (damaged)
        {
            log.Warn($"{name} is damaged in places. What lies between them was replayed, each stretch afresh.");
        }

        if (!reader.IsComplete)
        {
            player = null;
            log.Warn(
                $"{name} is cut off, as by a kill or a power loss, or is still being written. It was replayed up to the cut.");
        }
    }

    void IPoseSink.OnPose(in SolvedEpoch epoch)
    {
        lastTime = epoch.Estimate.Time + shift;
        sink.OnPose(epoch, new(player!.EpochsBefore + epoch.Seq, player.UtcAt(epoch.Estimate.Time), shift));
    }

    private static InputException NothingIn(IReadOnlyList<string> files) =>
        new($"{files[0]}: the capture is cut off or damaged in its header, so nothing can be replayed. Name another.");

    private static FileStream Open(string file)
    {
        try
        {
            var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException($"{file}: a capture cannot be replayed from a pipe. Save it to a file.");
        }
        catch (Exception failure) when (failure is FileNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException($"{file}: it is gone, or this user may not read it. Replay a copy of the captures.");
        }
    }

    private static int[] MatchTags(EdgeConfiguration captured, EdgeConfiguration used, string name)
    {
        var ids = captured.Tags.Select(tag => tag.Settings.Id).ToList();
        var strangers = used.Tags.Select(tag => tag.Settings.Id).Except(ids, StringComparer.OrdinalIgnoreCase).ToList();
        if (strangers.Count > 0)
        {
            throw new InputException(
                $"{name} has no tag {string.Join(" or ", strangers)}. In --config, name the tags as the capture does: {string.Join(", ", ids)}.");
        }

        return [.. ids.Select(id =>
            used.Tags.ToList().FindIndex(tag => tag.Settings.Id.Equals(id, StringComparison.OrdinalIgnoreCase)))];
    }

    private CapturePlayer Begin(CaptureHeader header, string name)
    {
        var captured = DriveCapture.ConfigurationIn(header, name);
        var used = instead ?? captured;
        return new(used.CreatePipeline(new PoseStage(used, this), log), MatchTags(captured, used, name));
    }
}
