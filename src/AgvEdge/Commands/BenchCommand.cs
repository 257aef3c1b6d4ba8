using System.CommandLine;
using System.Text.Json;
using AgvEdge.Analysis.Evaluation;
using AgvEdge.Analysis.Recordings;

namespace AgvEdge.Commands;

internal static class BenchCommand
{
    public static Command Create()
    {
        var options = new RecordingOptions();
        var command = options.CreateCommand(
            "bench",
            "Times the daemon's localizer on this machine, over a recording's epochs in order and after a warm-up. "
            + "Prints the microseconds and the bytes allocated for an epoch as JSON.");
        command.SetAction(parsed =>
        {
            var recording = Recording.Open(options.Folder(parsed));
#if DEBUG
            Console.Error.WriteLine("warning: this is a debug build, which is many times slower. Build with '-c Release'.");
#endif
            var localizer = options.Localizer(parsed, recording);
            Print(new LocalizerBench(recording, localizer, options.EpochSeconds(parsed), options.Baseline(parsed)).Run());
        });
        return command;
    }

    private static void Print(BenchResult result)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("epochs", result.Epochs);
            json.WriteNumber("meanMicroseconds", Math.Round(result.MeanMicroseconds, 3));
            json.WriteNumber("p99Microseconds", Math.Round(result.P99Microseconds, 3));
            json.WriteNumber("maxMicroseconds", Math.Round(result.MaxMicroseconds, 3));
            json.WriteNumber("allocatedBytesPerEpoch", result.AllocatedBytesPerEpoch);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }
}
