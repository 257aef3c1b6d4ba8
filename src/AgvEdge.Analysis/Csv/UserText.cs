using System.Text;

namespace AgvEdge.Analysis.Csv;

/// <summary>Decodes text as editors and spreadsheets save it: UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
internal static class UserText
{
    private const int MaxBytesReadWhole = 16 << 20;
    private const int MaxQuoted = 40;

    private static readonly Encoding Utf8OrWindows1252 =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    /// <summary>The whole of a small file. Throws <see cref="InputException"/> if it is missing or unreadable.</summary>
    public static string Read(string path)
    {
        using var reader = Open(path);
        var text = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        for (int count; (count = reader.Read(block)) > 0;)
        {
            if (text.Append(block[..count]).Length > MaxBytesReadWhole)
            {
                throw new InputException($"{path}: larger than {MaxBytesReadWhole >> 20} MB. Check that it is the right file.");
            }
        }

        return text.ToString();
    }

    /// <summary>Throws <see cref="InputException"/> if the file is missing or unreadable.</summary>
    public static StreamReader Open(string path)
    {
        var stream = OpenBytes(path);
        return new(stream, EncodingWithoutMark(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <inheritdoc cref="Open"/>
    public static FileStream OpenBytes(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: no such file. Check the path.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path}: this is a folder. Name a file." : $"{path}: {exception.Message}");
        }
    }

    /// <summary>A user's text made fit for a message: quoted, short, and with no control character.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > MaxQuoted ? $"{text[..MaxQuoted]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
    }

    /// <summary>In UTF-16 every other byte of Latin text is zero; in the other encodings none is.</summary>
    private static Encoding EncodingWithoutMark(FileStream stream)
    {
        if (!stream.CanSeek)
        {
            return Utf8OrWindows1252;
        }

        Span<byte> start = stackalloc byte[2];
        var count = stream.Read(start);
        stream.Position = 0;
        return start[..count] switch
        {
            [not 0, 0] => Encoding.Unicode,
            [0, not 0] => Encoding.BigEndianUnicode,
            _ => Utf8OrWindows1252,
        };
    }

    /// <summary>Reads the bytes that are not valid UTF-8 as Windows-1252, so that one pass serves both.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (text, next) = (Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                var moved = next > 0;
                next -= moved ? 1 : 0;
                return moved;
            }
        }
    }
}
