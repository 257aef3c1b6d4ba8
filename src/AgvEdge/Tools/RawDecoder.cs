using System.Buffers;
using System.Globalization;
using System.Text.Json;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Uwb.Probing;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Tools;

/// <summary>Streams one file of raw bytes into a ranges.csv, and says what it held.</summary>
/// <param name="tag">Null for the device's own id.</param>
internal sealed class RawDecoder(Protocol protocol, double period, string? tag)
{
    // The start of the input is kept, to try the other protocols on.
    private const int SampleLength = 1 << 18;

    private static readonly SearchValues<byte> HexDump = SearchValues.Create("0123456789abcdefABCDEFx,: \t\r\n"u8);

    private readonly TagListener listener = new(protocol, period);
    private readonly byte[] block = new byte[1 << 16];
    private readonly List<byte> sample = [];

    public void Decode(Stream input, TextWriter output)
    {
        // The header depends on what follows it. A pipe cannot be read twice, and so always gets the powers' columns.
        var preview = input.CanSeek ? Preview(input) : null;
        var rows = new RangeCsvWriter(output, preview?.HasPowers ?? true);
        var named = tag is null ? null : CsvCell.Id(tag);
        listener.OnRange = (time, reading) => rows.Write(
            time,
            named ?? TagId(listener.DeviceId ?? preview?.DeviceId ?? 0),
            protocol.AnchorId(reading.AnchorAddress),
            reading.Metres,
            reading.FirstPathPower,
            reading.TotalPower);
        for (int count; (count = input.Read(block)) > 0;)
        {
            sample.AddRange(block.AsSpan(0, Math.Min(count, SampleLength - sample.Count)));
            listener.Decode(block.AsSpan(0, count));
            output.Flush();
        }
    }

    public IEnumerable<string> Describe()
    {
        var timing = listener.Ranges == 0 ? ""
            : listener.IsTimedByDevice ? ", timed by the device's clock" : Invariant($", timed by round at {period} s");
        yield return $"{listener[TagCounter.GoodFrame]} good frames, {listener[TagCounter.DamagedFrame]} damaged; "
            + $"{listener.Ranges} ranges in {listener.Rounds} rounds{timing}.";

        var dropped = Enum.GetValues<TagCounter>()
            .Where(counter => counter is not (TagCounter.GoodFrame or TagCounter.DamagedFrame) && listener[counter] > 0)
            .Select(counter => $"{JsonNamingPolicy.KebabCaseLower.ConvertName($"{counter}")} {listener[counter]}")
            .ToList();
        if (dropped.Count > 0)
        {
            yield return $"Dropped or missing: {string.Join(", ", dropped)}.";
        }

        foreach (var complaint in listener.Complaints)
        {
            yield return $"warning: {complaint}";
        }

        if (listener.Ranges == 0)
        {
            yield return $"No ranges: {WhyNoRanges([.. sample])}";
        }
    }

    private string WhyNoRanges(byte[] bytes)
    {
        var listeners = TagListener.For(Protocol.All.OrderBy(other => other != protocol));
        Array.ForEach(listeners, other => other.Decode(bytes));
        if (TagListener.Best(listeners) is { } best && best.Protocol != protocol && (best.Ranges > 0 || !listener.Recognises))
        {
            return $"the input looks like {best.Protocol}. Try --protocol {best.Protocol}.";
        }

        listeners[0].Decode("\r\n"u8);
        return bytes switch
        {
            [] => "the input is empty.",
            _ when listeners[0].Ranges > 0 => "the last line has no line end, so it may be cut short. If it is whole, add one.",
            _ when listener.Recognises => $"the input is {protocol}, but holds no usable range.",
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => "the input is UTF-16 text. Save it as ASCII or UTF-8.",
            _ when !bytes.AsSpan().ContainsAnyExcept(HexDump) =>
                "the input looks like a hex dump. `xxd -r -p` makes bytes of it.",
            _ => $"the input holds no whole frame of a known protocol. It is damaged, or was taken at a wrong baud rate.",
        };
    }

    /// <summary>Reads until it has met a signal power, and rewinds.</summary>
    private TagListener Preview(Stream input)
    {
        var preview = new TagListener(protocol, period);
        for (int count; !preview.HasPowers && (count = input.Read(block)) > 0;)
        {
            preview.Decode(block.AsSpan(0, count));
        }

        input.Position = 0;
        return preview;
    }

    // A device that is known by a number shows that in decimal, and a serial number in hexadecimal.
    private static string TagId(ulong id) => id.ToString(id > ushort.MaxValue ? "X" : "D", CultureInfo.InvariantCulture);
}
