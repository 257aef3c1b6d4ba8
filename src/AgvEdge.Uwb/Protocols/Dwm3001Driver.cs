using System.Buffers;

namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Listens to a Qorvo DWM3001CDK with the command-line firmware, in the form of either SDK. A record spans lines whose ends
/// vary, so it is framed by its braces.
/// </summary>
internal sealed class Dwm3001Driver(DriverContext context) : ITagDriver
{
    private const int LongestRecord = 4096;
    private const int MaxMeasurements = 32;

    private static readonly SearchValues<byte> Word =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"u8);

    private readonly ITagHost host = context.Host;
    private readonly FrameBuffer buffer = new(2 * LongestRecord, context.Host);
    private readonly Reading[] readings = new Reading[MaxMeasurements];
    private int count;
    private int failed;

    public double Deadline => double.PositiveInfinity;

    private static ReadOnlySpan<byte> NotificationMark => "SESSION_INFO_NTF:"u8;

    private static ReadOnlySpan<byte> JsonMark => "{\"Block\":"u8;

    public void Start(double now) => buffer.Clear();

    public void Tick(double now)
    {
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (!bytes.IsEmpty)
        {
            var piece = bytes.IndexOf((byte)'}') is >= 0 and var end ? bytes[..(end + 1)] : bytes;
            var left = buffer.Fill(piece).Length;
            bytes = bytes[(piece.Length - left)..];
            if (left > 0)
            {
                buffer.Reject(LongestRecord);
            }
            else if (piece[^1] == '}')
            {
                Close(now);
            }
        }
    }

    /// <summary>Reads <c>name=number</c> or <c>name[unit]=number</c>, where later firmware has added one.</summary>
    private static bool TrySkipField(ref RecordCursor cursor) =>
        !cursor.TakeAll(Word).IsEmpty
        && (!cursor.Take("["u8) || (!cursor.TakeAll(Word).IsEmpty && cursor.Take("]"u8)))
        && cursor.Take("="u8) && cursor.TakeReal(out _);

    private static bool TrySkipJsonField(ref RecordCursor cursor) =>
        cursor.Take("\""u8) && !cursor.TakeAll(Word).IsEmpty && cursor.Take("\":"u8) && TrySkipJsonValue(ref cursor);

    private static bool TrySkipJsonValue(ref RecordCursor cursor) =>
        cursor.Take("\""u8)
            ? TakeStatus(ref cursor, [], out _) || (cursor.TakeReal(out _) && cursor.Take("\""u8))
            : cursor.TakeReal(out _);

    /// <summary>Reads a word and its closing quote.</summary>
    private static bool TakeStatus(ref RecordCursor cursor, scoped ReadOnlySpan<byte> success, out bool succeeded)
    {
        succeeded = cursor.TakeAll(Word).SequenceEqual(success);
        return cursor.Take("\""u8);
    }

    /// <summary>Judges what has come up to a closing brace.</summary>
    private void Close(double now)
    {
        var text = buffer.Bytes;
        var (notification, json) = (text.LastIndexOf(NotificationMark), text.LastIndexOf(JsonMark));
        var start = Math.Max(notification, json);
        if (json > notification && !text.EndsWith("]}"u8))
        {
            return;
        }

        if (start < 0)
        {
            // Either a status or a command's reply, or a record that has lost its head.
            var headless = text.EndsWith("]}"u8) && (text.IndexOf("status="u8) >= 0 || text.IndexOf("\"Status\""u8) >= 0);
            buffer.Reject(headless ? text.Length : 0);
            buffer.Skip(buffer.Bytes.Length);
            return;
        }

        buffer.Reject(text[..start].Contains((byte)'{') ? start : 0);
        (count, failed) = (0, 0);
        var cursor = new RecordCursor(text[start..]);
        if (json > notification ? TryReadJson(ref cursor, out var counter) : TryReadNotification(ref cursor, out counter))
        {
            for (; failed > 0; failed--)
            {
                host.Count(TagCounter.FailedRange);
            }

            buffer.Accept(buffer.Bytes.Length);
            host.Report(new Round(now, counter), readings.AsSpan(0, count));
        }
        else
        {
            buffer.Reject(buffer.Bytes.Length);
        }
    }

    private bool TryReadNotification(ref RecordCursor cursor, out uint sequence)
    {
        sequence = 0;
        if (!(cursor.Take(NotificationMark) && cursor.Take("{"u8) && TrySkipField(ref cursor) && cursor.Take(","u8)
            && cursor.Take("sequence_number="u8) && cursor.TakeCounter(out sequence)))
        {
            return false;
        }

        while (cursor.Take(","u8) && !cursor.Take("n_measurements="u8))
        {
            if (!TrySkipField(ref cursor))
            {
                return false;
            }
        }

        var sound = cursor.TakeCounter(out var measurements);
        for (var i = 0; sound && i < measurements; i++)
        {
            sound = (i == 0 || cursor.Take(";"u8)) && TryReadMeasurement(ref cursor);
        }

        cursor.Take(";"u8);
        return sound && cursor.Take("}"u8);
    }

    private bool TryReadMeasurement(ref RecordCursor cursor)
    {
        if (!(cursor.Take("[mac_address=0x"u8) && cursor.TakeHex(4, out var address) && cursor.Take(","u8)
            && cursor.Take("status=\""u8) && TakeStatus(ref cursor, "SUCCESS"u8, out var succeeded)))
        {
            return false;
        }

        var centimetres = 0;
        if (succeeded && !(cursor.Take(","u8) && cursor.Take("distance[cm]="u8) && cursor.TakeInteger(out centimetres)))
        {
            return false;
        }

        var power = 0.0;
        while (cursor.Take(","u8))
        {
            // A second distance is a piece of another measurement, or of this one again.
            if ((succeeded && cursor.Take("distance"u8))
                || !(cursor.Take("RSSI[dBm]="u8) ? cursor.TakeReal(out power) : TrySkipField(ref cursor)))
            {
                return false;
            }
        }

        return cursor.Take("]"u8)
            && TryAdd(succeeded, new(address, centimetres / 100.0, TotalPower: power < 0 ? (float)power : null));
    }

    private bool TryReadJson(ref RecordCursor cursor, out uint block)
    {
        block = 0;
        var sound = cursor.Take(JsonMark) && cursor.TakeCounter(out block) && cursor.Take(","u8)
            && cursor.Take("\"results\":["u8);
        for (var first = true; sound && !cursor.Take("]}"u8); first = false)
        {
            sound = (first || cursor.Take(","u8)) && TryReadJsonResult(ref cursor);
        }

        return sound;
    }

    private bool TryReadJsonResult(ref RecordCursor cursor)
    {
        if (!(cursor.Take("{\"Addr\":\"0x"u8) && cursor.TakeHex(4, out var address) && cursor.Take("\","u8)
            && cursor.Take("\"Status\":\""u8) && TakeStatus(ref cursor, "Ok"u8, out var succeeded)))
        {
            return false;
        }

        var centimetres = 0;
        if (succeeded && !(cursor.Take(",\"D_cm\":"u8) && cursor.TakeInteger(out centimetres)))
        {
            return false;
        }

        while (cursor.Take(","u8))
        {
            if ((succeeded && cursor.Take("\"D_cm\""u8)) || !TrySkipJsonField(ref cursor))
            {
                return false;
            }
        }

        return cursor.Take("}"u8) && TryAdd(succeeded, new(address, centimetres / 100.0));
    }

    private bool TryAdd(bool succeeded, Reading reading)
    {
        if (!succeeded)
        {
            failed++;
            return true;
        }

        foreach (var earlier in readings.AsSpan(0, count))
        {
            if (earlier.AnchorAddress == reading.AnchorAddress)
            {
                return false;
            }
        }

        if (count == readings.Length)
        {
            return false;
        }

        readings[count++] = reading;
        return true;
    }
}
