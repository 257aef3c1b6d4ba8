using System.Net;
using System.Net.Sockets;

namespace AgvEdge.Tests.Support;

/// <summary>Stands before a server on loopback, and can read slowly what its clients send.</summary>
internal sealed class ThrottlingProxy : IDisposable
{
    private const int SlowBytes = 50;

    private static readonly TimeSpan SlowPause = TimeSpan.FromSeconds(0.1);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closed = new();

    public ThrottlingProxy(int serverPort)
    {
        listener.Start();
        _ = AcceptAsync(serverPort, closed.Token);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>500 bytes a second: less than one pose.</summary>
    public bool IsSlow { get; set; }

    public void Dispose()
    {
        closed.Cancel();
        listener.Dispose();
        closed.Dispose();
    }

    private async Task AcceptAsync(int serverPort, CancellationToken stop)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(stop), serverPort, stop);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int serverPort, CancellationToken stop)
    {
        using var client = accepted;
        using var server = new TcpClient(AddressFamily.InterNetwork);
        client.NoDelay = server.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort, stop);
        await Task.WhenAny(
            ForwardAsync(client.GetStream(), server.GetStream(), stop), server.GetStream().CopyToAsync(client.GetStream(), stop));
    }

    private async Task ForwardAsync(NetworkStream from, NetworkStream to, CancellationToken stop)
    {
        var block = new byte[4096];
        for (int count; (count = await from.ReadAsync(block.AsMemory(0, IsSlow ? SlowBytes : block.Length), stop)) > 0;)
        {
            await to.WriteAsync(block.AsMemory(0, count), stop);
            await Task.Delay(IsSlow ? SlowPause : TimeSpan.Zero, stop);
        }
    }
}
