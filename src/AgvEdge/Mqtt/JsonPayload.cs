using System.Buffers;
using System.Text.Json;

namespace AgvEdge.Mqtt;

/// <summary>A buffer that messages are written into, one after another.</summary>
internal sealed class JsonPayload : IDisposable
{
    private readonly ArrayBufferWriter<byte> buffer = new(1024);
    private readonly Utf8JsonWriter json;

    public JsonPayload() => json = new(buffer);

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySequence<byte> Write<T>(T content, Action<Utf8JsonWriter, T> write)
    {
        buffer.ResetWrittenCount();
        json.Reset();
        write(json, content);
        json.Flush();
        return new(buffer.WrittenMemory);
    }

    public void Dispose() => json.Dispose();
}
