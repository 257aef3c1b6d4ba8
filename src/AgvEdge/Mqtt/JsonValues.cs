using System.Globalization;
using System.Text.Json;

namespace AgvEdge.Mqtt;

/// <summary>How messages spell numbers and times: fixed notation, at least four decimals, and null for no value.</summary>
internal static class JsonValues
{
    private const int Decimals = 6;
    private const int FewestDecimals = 4;
    private const int MostDecimals = 40;
    private const int RoundTripDigits = 17;

    // A sign, the 309 digits of the largest double, a point and the decimals.
    private const int LongestNumber = 311 + MostDecimals;

    // π rounds up to 3.141593, which consumers that check ±π refuse.
    private const double LargestAngle = 3.141592;

    private static readonly string[] Formats = [.. Enumerable.Range(0, MostDecimals + 1).Select(decimals => $"F{decimals}")];

    public static void WriteFixed(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteFixedValue(value, Decimals);
    }

    public static void WriteAngle(this Utf8JsonWriter json, string name, double? radians) =>
        json.WriteFixed(name, radians is { } angle ? Math.Clamp(angle, -LargestAngle, LargestAngle) : null);

    /// <summary>Every digit that the double has: a rounded covariance may no longer be positive definite.</summary>
    public static void WriteExactValue(this Utf8JsonWriter json, double value)
    {
        var decimals = value == 0 ? 0 : RoundTripDigits - Math.Floor(Math.Log10(Math.Abs(value)));
        json.WriteFixedValue(value, (int)Math.Clamp(decimals, FewestDecimals, MostDecimals));
    }

    public static void WriteTimestamp(this Utf8JsonWriter json, string name, DateTimeOffset time)
    {
        Span<byte> text = stackalloc byte[24];
        time.UtcDateTime.TryFormat(text, out var length, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        json.WriteString(name, text[..length]);
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteFixedValue(this Utf8JsonWriter json, double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            json.WriteNullValue();
            return;
        }

        Span<byte> text = stackalloc byte[LongestNumber];
        number.TryFormat(text, out var length, Formats[decimals], CultureInfo.InvariantCulture);
        text = text[..length];
        var isZero = !text.ContainsAnyInRange((byte)'1', (byte)'9');
        json.WriteRawValue(isZero ? text.TrimStart((byte)'-') : text, skipInputValidation: true);
    }
}
