using System.Net;
using System.Net.Sockets;

namespace AgvEdge.Web;

/// <summary>The page's listening socket. Visitors queue on it until the server has started.</summary>
internal static class WebPort
{
    /// <exception cref="SocketException">The port or the address cannot be had.</exception>
    public static Socket Open(IPEndPoint place)
    {
        var socket = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (place.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(place);
            socket.Listen();
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static string UrlOf(Socket listener) => $"http://{listener.LocalEndPoint}/";

    public static string Cure(SocketException fault) => fault.SocketErrorCode switch
    {
        SocketError.AddressAlreadyInUse => "stop the program that has this port, or change web.port",
        SocketError.AccessDenied => "choose a web.port from 1024 up",
        _ => "check that web.address is one of this computer's",
    };
}
