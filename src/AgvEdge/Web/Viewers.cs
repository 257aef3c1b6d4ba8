namespace AgvEdge.Web;

/// <summary>The connections that poll the page's data. An open page holds one or two.</summary>
internal sealed class Viewers
{
    public const int Max = 32;

    private readonly HashSet<string> connections = [];
    private readonly Lock gate = new();

    public bool Admit(string connection)
    {
        lock (gate)
        {
            return connections.Contains(connection) || (connections.Count < Max && connections.Add(connection));
        }
    }

    public void Leave(string connection)
    {
        lock (gate)
        {
            connections.Remove(connection);
        }
    }
}
