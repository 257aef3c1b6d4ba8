using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>A MaUWB tag with firmware 1.1.6. Its id is the low six bits of the device id.</summary>
internal sealed class SimulatedMaUwb(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, MaUwbReport.Slots)
{
    public const int TagIds = 64;

    private readonly LineBuffer commands = new(64);

    private ulong Id => Settings.DeviceId % TagIds;

    public override void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (commands.TryTake(ref bytes, out var command))
        {
            var reply = command.SequenceEqual("AT+GETCFG?"u8) ? Invariant($"AT+GETCFG={Id},0,1,0\r\n") : "OK\r\n";
            Surroundings.Send(Encoding.ASCII.GetBytes(reply));
        }
    }

    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        string List(Func<Reading, int> value, int unused) => string.Join(
            ',', Enumerable.Range(0, MaUwbReport.Slots).Select(
                slot => Invariant($"{(slot < readings.Length ? value(readings[slot]) : unused)}")));

        var (ranges, anchors) =
            (List(reading => (int)Math.Round(100 * reading.Metres), 0), List(reading => reading.AnchorAddress, -1));
        var mask = (1 << readings.Length) - 1;
        return Encoding.ASCII.GetBytes(
            Invariant($"AT+RANGE=tid:{Id},mask:{mask:X2},seq:{round % 256},range:({ranges}),ancid:({anchors})\r\n"));
    }
}
