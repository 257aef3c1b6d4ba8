using System.Text;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>Decodes the output of devices that print lines.</summary>
internal static class TextCapture
{
    public static RecordingHost Decode(string protocol, string text) =>
        RecordingHost.Decode(Wire.Tag(protocol), Encoding.Latin1.GetBytes(text));

    /// <summary>
    /// Decodes a real capture whole, and checks that a split at every byte, and pieces of other sizes, change nothing.
    /// </summary>
    public static RecordingHost DecodeShared(string protocol, string file)
    {
        var bytes = File.ReadAllBytes(Repository.Shared("captures/" + file));
        var whole = RecordingHost.Decode(Wire.Tag(protocol), bytes);
        foreach (var size in (int[])[1, 2, 7, 64, 1000])
        {
            var split = RecordingHost.Decode(Wire.Tag(protocol), bytes.Chunk(size));
            Assert.Equal(whole.Readings, split.Readings);
            Assert.Equal(whole.Rounds.Select(each => each.Round), split.Rounds.Select(each => each.Round));
            Assert.Equal(whole[TagCounter.DamagedFrame], split[TagCounter.DamagedFrame]);
        }

        return whole;
    }

    /// <summary>Ranges to anchors 0, 1, and so on; null for one that is missing.</summary>
    public static Reading[] Slots(params int?[] millimetres) =>
        [.. millimetres.Index()
            .Where(slot => slot.Item is not null)
            .Select(slot => new Reading(slot.Index, slot.Item.Value / 1000.0))];
}
