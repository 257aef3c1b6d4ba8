using System.Security.Cryptography;
using System.Text;
using AgvEdge.Demo;
using AgvEdge.Tests.Configuration;

namespace AgvEdge.Tests.Mqtt;

/// <summary>
/// Mosquitto with one guarded listener for the real process, and an open one for a subscriber. The process has no tags,
/// so it is its status that shows it has got in.
/// </summary>
internal sealed class GuardedBroker : IDisposable
{
    /// <summary>Of the user <c>agv</c>. Its spaces are part of it.</summary>
    public const string Secret = " s3cret pässword ";

    private readonly ConfigurationFolder folder = new();
    private readonly int port = LoopbackPort.FindFree();
    private Mosquitto broker;

    public GuardedBroker()
    {
        Authority = new(Files, "ca");
        Authority.Issue("broker.test");
        Authority.Issue("expired.test", daysLeft: -1);
        Authority.Issue("vehicle");
        using var stranger = new Authority(Files, "other-ca");
        stranger.Issue("stranger");

        var salt = new byte[12];
        var hash = SHA512.HashData([.. Encoding.UTF8.GetBytes(Secret), .. salt]);
        Files.Write("users", $"agv:$6${Convert.ToBase64String(salt)}${Convert.ToBase64String(hash)}\n");
        Files.Write("acl", "user agv\ntopic agv/#\n");
        Files.Write("right", Secret + "\r\n");
        Files.Write("wrong", "s3cret but wrong\n");
    }

    public TempFolder Files => folder.Files;

    public Authority Authority { get; }

    public Subscriber Subscriber { get; private set; }

    public AgvEdgeProcess Daemon { get; private set; }

    public string BrokerLog => File.ReadAllText(Files["broker.log"]);

    /// <param name="listener">Lines of <c>mosquitto.conf</c>, in which <c>@</c> stands for the folder.</param>
    /// <param name="mqtt">The settings under <c>mqtt</c> besides the port.</param>
    public async Task StartAsync(string listener, string mqtt, Dictionary<string, string> environment = null)
    {
        broker = new($"""
            user {Environment.UserName}
            log_dest file {Files["broker.log"]}
            per_listener_settings true
            allow_anonymous true
            listener {port} 127.0.0.1
            {listener.Replace("@", Files.Path + "/")}
            """);
        await broker.StartAsync();
        Subscriber = await Subscriber.ConnectAsync(broker.Port);
        var configuration = folder.Write(BrokerSettingsTests.With($"\"port\": {port}, {mqtt}"));
        Daemon = AgvEdgeProcess.Start(environment ?? [], "run", "--config", configuration);
    }

    /// <summary>Waits for the words in the log and for three more attempts, which must add nothing to them.</summary>
    public async Task IsRefusedOnceAsync(string cause, string cure)
    {
        await Eventually.TrueAsync(() => Daemon.Error.Contains(cure) || Attempts() > 20, $"'{cure}' is logged");
        var attempts = Attempts();
        await Eventually.TrueAsync(() => Attempts() >= attempts + 3, "it has tried again");

        Assert.True(
            Daemon.Error.Split('\n').Where(line => line.Contains(cure)).ToList() is [var one] && one.Contains(cause),
            Daemon.Error);
        Assert.DoesNotContain(Subscriber.Statuses, status => status.Connection == "online");
        Assert.DoesNotContain("s3cret", Daemon.Error);

        int Attempts() => BrokerLog.Split('\n').Count(line => line.Contains("New connection") && line.Contains($"port {port}"));
    }

    public void Dispose()
    {
        Daemon?.Dispose();
        Subscriber?.Dispose();
        broker?.Dispose();
        Authority.Dispose();
        folder.Dispose();
    }
}
