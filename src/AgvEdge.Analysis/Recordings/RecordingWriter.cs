using AgvEdge.Analysis.Csv;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Writes a recording folder that <see cref="Recording"/> opens, holding no more than a row in memory.</summary>
internal static class RecordingWriter
{
    /// <summary>Creates the folder if need be. If anything throws, none of the files is left.</summary>
    /// <param name="ranges">Called once, with the action that writes a range. Tag and anchor are indices into the lists.</param>
    /// <param name="powers">Whether ranges.csv has the columns of the signal powers.</param>
    /// <exception cref="InputException">The folder cannot be made, or holds a file of a recording already.</exception>
    public static void Write(
        string folder,
        IReadOnlyList<NamedPoint> anchors,
        IReadOnlyList<NamedPoint> tags,
        Action<Action<RangeMeasurement>> ranges,
        IEnumerable<TimedPose>? truth = null,
        bool powers = true)
    {
        CreateFolder(folder);
        if (Recording.Files(folder).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InputException($"{existing} exists already. Write the recording to a new folder, or delete the old one.");
        }

        List<string> written = [];
        try
        {
            // The lists come last: without them a folder that was cut short does not open as a recording.
            Add(Recording.RangesName, output => WriteRanges(output, anchors, tags, ranges, powers));
            if (truth is not null)
            {
                Add(Recording.TruthName, output => WriteTruth(output, truth));
            }

            Add(Recording.TagsName, output => WritePoints(output, tags));
            Add(Recording.AnchorsName, output => WritePoints(output, anchors));
        }
        catch
        {
            written.ForEach(File.Delete);
            throw;
        }

        void Add(string name, Action<TextWriter> write)
        {
            var path = Path.Combine(folder, name);
            OutputFile.Write(path, [], write);
            written.Add(path);
        }
    }

    /// <summary>Writes an anchors.csv or tags.csv.</summary>
    public static void WritePoints(TextWriter output, IEnumerable<NamedPoint> points)
    {
        output.Write("id,x,y,z\n");
        foreach (var (id, (x, y, z)) in points)
        {
            output.Write($"{CsvCell.Id(id)},{Row(x, y, z)}");
        }
    }

    /// <exception cref="InputException">The folder cannot be made.</exception>
    public static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{folder}' cannot be made a folder ({failure.Message.TrimEnd('.')}). Name another.");
        }
    }

    private static void WriteRanges(
        TextWriter output,
        IReadOnlyList<NamedPoint> anchors,
        IReadOnlyList<NamedPoint> tags,
        Action<Action<RangeMeasurement>> ranges,
        bool powers)
    {
        var (tagIds, anchorIds) = (Cells(tags), Cells(anchors));
        var rows = new RangeCsvWriter(output, powers);
        ranges(range => rows.Write(
            range.Time, tagIds[range.Tag], anchorIds[range.Anchor], range.Metres, range.FirstPathPower, range.TotalPower));

        static string[] Cells(IEnumerable<NamedPoint> points) => [.. points.Select(point => CsvCell.Id(point.Id))];
    }

    private static void WriteTruth(TextWriter output, IEnumerable<TimedPose> truth)
    {
        output.Write("time,x,y,z,roll,pitch,yaw\n");
        foreach (var (time, pose) in truth)
        {
            output.Write(Row(time, pose.Position.X, pose.Position.Y, pose.Position.Z, pose.Roll, pose.Pitch, pose.Yaw));
        }
    }

    private static string Row(params double[] numbers) => $"{string.Join(',', numbers.Select(CsvCell.Number))}\n";
}
