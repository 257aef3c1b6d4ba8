namespace AgvEdge.Mqtt;

/// <summary>Text that shows nothing of itself when the record around it is printed or logged.</summary>
internal sealed record Password(string Text)
{
    /// <summary>Room for a signed token.</summary>
    public const int MaxLength = 8192;

    public static bool Fits(string text) => text.Length is > 0 and <= MaxLength && !text.Any(char.IsControl);

    public override string ToString() => "(hidden)";
}
