using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Recordings;

public sealed class RecordingWriterTests : IDisposable
{
    private static readonly NamedPoint[] Tags = [new("front", new(1, 0, 0)), new("=1+1", new(-1, 0, 0))];

    private static readonly NamedPoint[] Anchors =
    [
        .. "CD37|0090|1E03|1000|7|-2|@a|'b|# c|d,e;f|\"g\"|Tür|1-2".Split('|')
            .Select((id, index) => new NamedPoint(id, new(5_400_000.125 + index, 2, 3))),
    ];

    private static readonly RangeMeasurement[] Ranges =
        [.. Anchors.Select((_, index) => new RangeMeasurement(index / 8.0, index % 2, index, 1.234, index > 3 ? -90.5f : null, -80))];

    private readonly TempFolder folder = new();

    [Fact]
    public void WhatIsWrittenIsReadAgainAndNoIdIsAFormula()
    {
        TimedPose[] truth = [new(0, new(new(5_400_001, 2, 3), 0.1, 0.2, -3))];

        RecordingWriter.Write(folder["new"], Anchors, Tags, WriteAll, truth);

        var recording = Recording.Open(folder["new"]);
        Assert.Equal(Anchors, recording.Anchors);
        Assert.Equal(Tags, recording.Tags);
        Assert.Equal(Ranges, recording.Ranges);
        Assert.Equal(truth, recording.Truth);
        Assert.Equal(
            ["id", "CD37", "'0090", "'1E03", "1000", "7", "'-2", "'@a"],
            File.ReadLines(folder["new/anchors.csv"]).Take(8).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void AnOlderRecordingIsKept()
    {
        var old = folder.Write("truth.csv", "old");

        Assert.Throws<InputException>(() => RecordingWriter.Write(folder.Path, Anchors, Tags, WriteAll));

        Assert.Equal([old], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void AFailureLeavesNoFile()
    {
        var truth = Ranges.Select<RangeMeasurement, TimedPose>(_ => throw new IOException("full"));

        Assert.Throws<IOException>(() => RecordingWriter.Write(folder.Path, Anchors, Tags, WriteAll, truth));

        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    public void Dispose() => folder.Dispose();

    private static void WriteAll(Action<RangeMeasurement> write) => Array.ForEach(Ranges, write);
}
