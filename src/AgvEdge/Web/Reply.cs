using System.Text;

namespace AgvEdge.Web;

internal sealed record Reply(string ContentType, byte[] Body, int Status = 200)
{
    public const string PlainText = "text/plain; charset=utf-8";

    public static Reply Text(int status, string line) => new(PlainText, Encoding.UTF8.GetBytes(line + "\n"), status);
}
