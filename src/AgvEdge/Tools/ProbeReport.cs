using System.Text.Encodings.Web;
using System.Text.Json;
using AgvEdge.Logging;
using AgvEdge.Uwb.Probing;
using static System.FormattableString;

namespace AgvEdge.Tools;

/// <param name="Problem">Why there is no tag, if there is none.</param>
/// <param name="Unusable">Whether the port did not open, or went away.</param>
internal sealed record ProbedPort(string Port, FoundTag? Tag, string Problem, bool Unusable = false);

/// <summary>What probe prints.</summary>
internal static class ProbeReport
{
    private static readonly PortNames Names = new();

    public static void ListCandidates(IReadOnlyList<string> ports, TextWriter output)
    {
        foreach (var port in ports.Order(StringComparer.Ordinal))
        {
            var stable = Names.Stable(port);
            output.WriteLine(PlainText.Escape(stable == port ? port : $"{port}  {stable}"));
        }

        Console.Error.WriteLine(ports.Count == 0
            ? "No serial port was found. Plug a tag in, then name its port: agv-edge probe PORT"
            : "None of these ports was opened. Name those that belong to tags: agv-edge probe PORT...");
    }

    public static void Write(IReadOnlyList<ProbedPort> ports, TextWriter output)
    {
        foreach (var (port, tag, problem, _) in ports)
        {
            if (tag is null)
            {
                Console.Error.WriteLine(PlainText.Escape($"{port}: no tag found; {problem}"));
            }
            else
            {
                Describe(port, tag, output);
            }
        }

        var found = ports.Where(port => port.Tag is not null).ToList();
        if (found.Count > 0)
        {
            output.WriteLine("Paste this into the configuration, and fill in each antenna's place on the vehicle:\n");
            output.WriteLine($"\"tags\": [\n{string.Join(",\n", found.Select((_, index) => Entry(found, index)))}\n]");
        }
    }

    private static void Describe(string port, FoundTag tag, TextWriter output)
    {
        var heard = tag.Heard;
        var device = heard.DeviceId is { } id ? $"device id {id:X4}" : "no device id";
        output.WriteLine($"{PlainText.Escape(port)}: {heard.Protocol} at {tag.Baud} baud, {device}");
        foreach (var reading in heard.Anchors)
        {
            var power = (reading.TotalPower ?? reading.FirstPathPower) is { } dBm ? Invariant($" {dBm,7:F1} dBm") : "";
            var anchor = heard.Protocol.AnchorId(reading.AnchorAddress);
            output.WriteLine(Invariant($"  anchor {anchor,-5} {reading.Metres,8:F3} m{power}"));
        }

        if (heard.Anchors.Count == 0)
        {
            output.WriteLine("  no anchor heard: check that they are on and in the tag's network (dw1000-twr: give --anchors)");
        }

        foreach (var complaint in heard.Complaints)
        {
            output.WriteLine($"  warning: {complaint}");
        }

        output.WriteLine();
    }

    private static string Entry(List<ProbedPort> found, int index)
    {
        var (heard, baud) = found[index].Tag!;
        var port = JsonEncodedText.Encode(Names.Stable(found[index].Port), JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

        // An id that two devices share cannot tell them apart, and a configuration may not repeat one.
        var unique = heard.DeviceId is not null && found.Count(other => other.Tag!.Heard.DeviceId == heard.DeviceId) == 1;
        var deviceId = unique ? $", \"deviceId\": \"{heard.DeviceId:X4}\"" : "";
        return $$"""  { "id": "tag-{{index + 1}}", "x": 0, "y": 0, "z": 0, "port": "{{port}}", """
            + $$"""
                "protocol": "{{heard.Protocol}}", "baud": {{baud}}{{deviceId}} }
                """;
    }
}
