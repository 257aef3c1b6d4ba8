using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using AgvEdge.Demo;
using AgvEdge.Mqtt;

namespace AgvEdge.Tests.Support;

/// <summary>A real broker on a free loopback port. Skips the calling test, which must be skippable, if it is absent.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string executable = Find();
    private readonly TempFolder folder = new();
    private Process process;

    /// <summary>Chooses the port and leaves the broker stopped.</summary>
    /// <param name="options">Lines for the listener in <c>mosquitto.conf</c>.</param>
    public Mosquitto(string options = "allow_anonymous true") =>
        folder.Write("mosquitto.conf", $"log_dest none\nset_tcp_nodelay true\nlistener {Port} 127.0.0.1\n{options}\n");

    public int Port { get; } = LoopbackPort.FindFree();

    public MqttSettings Settings => new() { Host = "127.0.0.1", Port = Port };

    public static async Task<Mosquitto> StartedAsync()
    {
        var broker = new Mosquitto();
        await broker.StartAsync();
        return broker;
    }

    /// <summary>Returns once it listens. After <see cref="Kill"/> it starts on the same port, with nothing retained.</summary>
    public async Task StartAsync()
    {
        process = Process.Start(executable, ["-c", folder["mosquitto.conf"]]);
        await Eventually.TrueAsync(Listens, "Mosquitto listens");
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    /// <summary>Its sockets stay open, and nothing reads them.</summary>
    public void Freeze() => Signals.Send("STOP", process.Id);

    public void Thaw() => Signals.Send("CONT", process.Id);

    public void Dispose()
    {
        Kill();
        folder.Dispose();
    }

    private static string Find()
    {
        var found = Executables.Find("mosquitto");
        Skip.If(found is null, "Mosquitto is not installed.");
        return found;
    }

    private bool Listens()
    {
        Assert.False(process.HasExited, "Mosquitto did not start.");
        try
        {
            using var probe = new TcpClient(AddressFamily.InterNetwork);
            probe.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
