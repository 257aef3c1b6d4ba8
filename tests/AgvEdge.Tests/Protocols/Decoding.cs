using System.Text;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>Decodes one protocol's bytes, and checks on the way that it does not matter where they are split.</summary>
internal sealed class Decoding(string protocol, string captureFolder)
{
    public byte[] Capture(string file) => File.ReadAllBytes(Repository.Shared($"captures/{captureFolder}/{file}"));

    public RecordingHost Whole(byte[] bytes) => RecordingHost.Decode(Wire.Tag(protocol), bytes);

    public RecordingHost Whole(string text) => Whole(Encoding.ASCII.GetBytes(text));

    public RecordingHost AtEverySplit(string text) => AtEverySplit(Encoding.ASCII.GetBytes(text));

    public RecordingHost AtEverySplit(byte[] bytes)
    {
        var whole = Whole(bytes);
        var splits =
            Enumerable.Range(0, bytes.Length).Select(at => new[] { bytes[..at], bytes[at..] }).Append([.. bytes.Chunk(1)]);
        foreach (var split in splits.Select(pieces => RecordingHost.Decode(Wire.Tag(protocol), pieces)))
        {
            Assert.Equal(whole.Rounds.Select(each => each.Round), split.Rounds.Select(each => each.Round));
            Assert.Equal(whole.Readings, split.Readings);
            Assert.Equal(whole.Complaints, split.Complaints);
            Assert.All(Enum.GetValues<TagCounter>(), counter => Assert.Equal(whole[counter], split[counter]));
        }

        return whole;
    }
}
