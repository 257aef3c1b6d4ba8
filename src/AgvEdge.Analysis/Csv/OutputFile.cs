using System.Runtime.InteropServices;

namespace AgvEdge.Analysis.Csv;

/// <summary>Writes a result whole or not at all: into a file beside its place, which is renamed when complete.</summary>
internal static class OutputFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>Writes UTF-8 to <paramref name="path"/>, or to standard output if that is null or "-".</summary>
    /// <param name="path">Where the result goes.</param>
    /// <param name="inputs">The files that the result is made from, which it must not replace.</param>
    /// <param name="write">Writes the result. If it throws, an earlier file stays as it was.</param>
    public static void Write(string? path, IEnumerable<string> inputs, Action<TextWriter> write)
    {
        if (path is null or "-")
        {
            using var output = Console.OpenStandardOutput();
            WriteTo(output, write);
            return;
        }

        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"'{path}' is not the name of a file. Name the file to write.");
        }

        var target = Resolve(path);
        if (inputs.Any(input => Resolve(input) == target))
        {
            throw new InputException($"{path}: this file is part of the input. Write to another.");
        }

        // A device or a pipe must be written to, not replaced.
        using (var existing = File.Exists(path) ? Open(path, path, FileMode.Open) : null)
        {
            if (existing is not null && (!existing.CanSeek || IsDevice(Path.GetFullPath(path)) || IsDevice(target)))
            {
                if (existing.CanSeek)
                {
                    existing.Seek(0, SeekOrigin.End);
                }

                WriteTo(existing, write);
                return;
            }
        }

        Replace(path, target, write);
    }

    private static void Replace(string path, string target, Action<TextWriter> write)
    {
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".agv-edge-{Path.GetRandomFileName()}.part");
        using var stream = Open(path, draft, FileMode.CreateNew);
        try
        {
            using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => File.Delete(draft));
            using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => File.Delete(draft));
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            WriteTo(stream, write);
            stream.Flush(flushToDisk: true);
            stream.Close();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void WriteTo(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    private static FileStream Open(string named, string path, FileMode mode)
    {
        try
        {
            return new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception exception) when (exception is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new InputException($"{named}: its folder does not exist. Create it, or write to another.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException($"{named}: no permission to write there. Write to another place.");
        }
    }

    private static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : Path.GetFullPath(path);

    private static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd";
}
