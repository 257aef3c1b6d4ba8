using AgvEdge.Fuzz;
using AgvEdge.Uwb.Protocols;
using SharpFuzz;

switch (args)
{
    case ["seed", var folder]:
        foreach (var name in Protocol.All.Select(protocol => protocol.Name).Concat(CaptureTarget.Names))
        {
            File.WriteAllBytes(
                Path.Combine(Directory.CreateDirectory(Path.Combine(folder, name)).FullName, "stand-in"), Target(name).Seed);
        }

        return 0;
    case ["fuzz", var name]:
        // Instrumented code can run only once the fuzzer has set up its map of the coverage.
        IFuzzTarget target = null;
        Fuzzer.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            (target ??= Target(name)).Run(input.ToArray());
        });
        return 0;
    case ["try", var name, var file]:
        Target(name).Run(File.ReadAllBytes(file));
        return 0;
    default:
        Console.Error.WriteLine("Usage: seed FOLDER | fuzz TARGET | try TARGET FILE");
        return 2;
}

static IFuzzTarget Target(string name) =>
    Protocol.Find(name) is { } protocol ? new DecoderTarget(protocol) : new CaptureTarget(name);
