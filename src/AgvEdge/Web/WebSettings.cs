using System.Net;

namespace AgvEdge.Web;

internal sealed record WebSettings
{
    public string Address { get; init; } = "127.0.0.1";

    public int Port { get; init; } = 8080;

    public IPEndPoint EndPoint => new(IPAddress.Parse(Address), Port);

    /// <summary>The framework's parser would also take "8080" for 0.0.31.144, and drop the port of "[::1]:80".</summary>
    public static bool IsAddress(string text) =>
        IPAddress.TryParse(text, out var address) && (text.Contains(':') ? !text.Contains('[') : address.ToString() == text);
}
