using System.Net;
using System.Net.Sockets;

namespace AgvEdge.Demo;

internal static class LoopbackPort
{
    /// <summary>A port that nothing uses just now, for a server that cannot tell which one the system gave it.</summary>
    public static int FindFree()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
