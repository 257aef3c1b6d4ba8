using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>A DWM3001CDK that starts as the initiator of a one-to-many session.</summary>
internal sealed class SimulatedDwm3001(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, maxAnchors: 8)
{
    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        var header =
            Invariant($"session_handle=1, sequence_number={round}, block_index={round}, n_measurements={readings.Length}");
        return Encoding.ASCII.GetBytes($"SESSION_INFO_NTF: {{{header}{string.Join(';', readings.Select(Measurement))}}}\r\n");
    }

    private static string Measurement(Reading reading)
    {
        var power = reading.TotalPower is { } decibels ? Invariant($", RSSI[dBm]={decibels:F1}") : "";
        var centimetres = (int)Math.Round(100 * reading.Metres);
        return Invariant(
            $"\n\r [mac_address=0x{reading.AnchorAddress:x4}, status=\"SUCCESS\", distance[cm]={centimetres}{power}]");
    }
}
