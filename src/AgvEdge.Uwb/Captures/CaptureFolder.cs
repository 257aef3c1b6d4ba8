using System.Globalization;

namespace AgvEdge.Uwb.Captures;

/// <summary>Takes the blocks of a capture, on a thread that may wait for a disk.</summary>
internal interface ICaptureStore : IDisposable
{
    void Append(ReadOnlySpan<byte> events);

    /// <summary>Marks what was stored as complete.</summary>
    void Finish();
}

/// <summary>Writes capture files into a folder, and deletes the oldest of them to keep it under its cap.</summary>
internal sealed class CaptureFolder(string folder, long maxBytes, CaptureHeader header) : ICaptureStore
{
    private const string Prefix = "capture-";

    // Deleting one file then loses an eighth of the history at most, and a file is still small enough to send.
    private const int FilesInCap = 8;
    private const long LargestFile = 32 << 20;

    // Each sync wears the board's flash, so not every block gets one.
    private const int BlocksPerSync = 3;

    private FileStream? file;
    private long headerLength;
    private long othersLength;
    private int part;
    private int unsynced;

    /// <summary>Oldest first. The order is that of the numbers in the names, because a board's clock may step back.</summary>
    public static string[] FilesIn(string folder) =>
        [.. Directory.GetFiles(folder, "*" + CaptureFormat.Extension).OrderBy(NumberOf).ThenBy(path => path, StringComparer.Ordinal)];

    public void Append(ReadOnlySpan<byte> events)
    {
        var growth = events.Length + 2 * CaptureFormat.BlockHeadLength;
        var fileLimit = Math.Clamp(Math.Max(maxBytes / FilesInCap, Math.Min(2 * headerLength, maxBytes / 2)), 1, LargestFile);
        if (file is not null && file.Position > headerLength && file.Position + growth > fileLimit)
        {
            Finish();
        }

        file ??= Begin();
        if (othersLength + file.Position + growth > maxBytes)
        {
            MakeRoom(file.Position + growth);
        }

        CaptureFormat.WriteBlock(file, BlockKind.Events, events);
        file.Flush(flushToDisk: ++unsynced % BlocksPerSync == 0);
    }

    public void Finish()
    {
        if (file is not null)
        {
            CaptureFormat.WriteBlock(file, BlockKind.End, []);
            file.Flush(flushToDisk: true);
            Dispose();
        }
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    /// <returns>Zero for a name that is not one of ours.</returns>
    private static long NumberOf(string path) =>
        Path.GetFileName(path).Split('-') is ["capture", var digits, var stamp]
        && stamp.Length == "yyyyMMddTHHmmssZ".Length + CaptureFormat.Extension.Length
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private FileStream Begin()
    {
        Directory.CreateDirectory(folder);
        var number = FilesIn(folder).Select(NumberOf).LastOrDefault() + 1;
        var payload = (header with { Part = part++ }).ToBytes();
        headerLength = CaptureFormat.PreambleLength + CaptureFormat.BlockHeadLength + payload.Length;
        MakeRoom(headerLength);

        var name = string.Create(
            CultureInfo.InvariantCulture, $"{Prefix}{number:D6}-{DateTime.UtcNow:yyyyMMdd'T'HHmmss}Z{CaptureFormat.Extension}");
        file = new(
            Path.Combine(folder, name), FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
        CaptureFormat.WritePreamble(file);
        CaptureFormat.WriteBlock(file, BlockKind.Header, payload);
        return file;
    }

    /// <summary>A capture that someone has renamed to keep it is neither counted nor deleted.</summary>
    private void MakeRoom(long needed)
    {
        if (needed > maxBytes)
        {
            throw new IOException("capture.maxMegabytes leaves no room for even one file");
        }

        var others = new Queue<FileInfo>(
            FilesIn(folder).Where(path => NumberOf(path) > 0).Select(path => new FileInfo(path)).Where(
                other => other.FullName != file?.Name));
        othersLength = others.Sum(other => other.Length);
        while (othersLength + needed > maxBytes && others.TryDequeue(out var oldest))
        {
            othersLength -= oldest.Length;
            oldest.Delete();
        }
    }
}
