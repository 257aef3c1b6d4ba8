namespace AgvEdge.Tests.Mqtt;

/// <summary>The real process against Mosquitto. Each test runs its cases side by side, since they mostly wait.</summary>
[Collection(RealTime.Name)]
public sealed class BrokerLoginTests
{
    private const string Passwords = "password_file @users\nacl_file @acl";
    private const string Tls = "allow_anonymous true\ncafile @ca.crt\ncertfile @broker.test.crt\nkeyfile @broker.test.key";
    private const string MutualTls = Tls + "\nrequire_certificate true";
    private const string Trusting = """ "caFile": "ca.crt", "serverName": "broker.test" """;

    [SkippableFact]
    public Task APasswordComesFromTheEnvironmentOrSystemd() => Task.WhenAll(
        GetsInAsync(Passwords, """ "username": "agv", "passwordFile": "wrong" """, "agv/agv-1/status", "as agv-edge-agv-1 (p2", _ =>
            new() { ["AGVEDGE_MQTT__PASSWORD"] = GuardedBroker.Secret }),
        GetsInAsync(Passwords, """ "username": "agv", "version": 5, "clientId": "truck" """, "agv/agv-1/status", "as truck (p5", files =>
            new() { ["CREDENTIALS_DIRECTORY"] = Path.GetDirectoryName(files.Write("mqtt-password", GuardedBroker.Secret)) }));

    [SkippableFact]
    public Task TlsTrustsAPrivateAuthorityOrTheSystems() => Task.WhenAll(
        GetsInAsync(Tls, $$""" "tls": { {{Trusting}} }, "topicPrefix": "plant/7" """, "plant/7/agv-1/status", "(p2"),
        GetsInAsync(Tls, """ "tls": { "serverName": "broker.test" }, "version": "5" """, "agv/agv-1/status", "(p5", files =>
            new() { ["SSL_CERT_FILE"] = files["ca.crt"] }));

    [SkippableFact]
    public Task ARefusedLoginIsExplainedOnce() => Task.WhenAll(
        IsRefusedAsync(Passwords, """ "username": "agv", "passwordFile": "wrong", "version": 5 """, "refused the login", "mqtt.username"),
        IsRefusedAsync(
            Passwords, """ "username": "agv", "passwordFile": "right", "version": 5, "topicPrefix": "other" """,
            "refused a message on other/agv-1/status", "mqtt.topicPrefix"),
        IsRefusedAsync(Tls, "", "", "add mqtt.tls"),
        IsRefusedAsync(MutualTls, $$""" "tls": { {{Trusting}} } """, "", "set mqtt.tls.certificateFile"));

    [SkippableFact]
    public Task ADoubtfulBrokerIsRefusedAndExplainedOnce() => Task.WhenAll(
        IsRefusedAsync(Tls, """ "tls": { "caFile": "other-ca.crt", "serverName": "broker.test" } """, "trusted", "mqtt.tls.caFile"),
        IsRefusedAsync(Tls, """ "tls": { "serverName": "broker.test" } """, "trusted", "mqtt.tls.caFile"),
        IsRefusedAsync(Tls, """ "tls": { "caFile": "ca.crt" } """, "not for the name 127.0.0.1", "mqtt.tls.serverName"),
        IsRefusedAsync(Tls, $$""" "tls": { {{Trusting}}, "revocation": "online" } """, "revoked", "mqtt.tls.revocation"),
        IsRefusedAsync(
            Tls.Replace("broker.test", "expired.test"), """ "tls": { "caFile": "ca.crt", "serverName": "expired.test" } """,
            "expired", "clock"));

    [SkippableFact]
    public Task RenewedFilesNeedNoRestart() => Task.WhenAll(
        IsRefusedAsync(
            Passwords, """ "username": "agv", "passwordFile": "wrong" """, "refused the login", "mqtt.username",
            mend: broker => broker.Files.Write("wrong", GuardedBroker.Secret + "\r\n")),
        IsRefusedAsync(
            MutualTls, $$""" "tls": { {{Trusting}}, "certificateFile": "stranger.crt", "keyFile": "stranger.key" } """,
            "", "trusts the issuer", mend: broker => broker.Authority.Issue("stranger")));

    private static async Task GetsInAsync(
        string listener, string mqtt, string topic, string brokerLog, Func<TempFolder, Dictionary<string, string>> environment = null)
    {
        using var broker = new GuardedBroker();
        await broker.StartAsync(listener, mqtt, environment?.Invoke(broker.Files));

        var online = await broker.Subscriber.StatusAsync("online");
        broker.Daemon.Kill();
        await Eventually.TrueAsync(() => broker.Subscriber.Statuses[^1].Connection == "broken", "the will is published");

        Assert.Equal((topic, topic), (online.Topic, broker.Subscriber.Statuses[^1].Topic));
        Assert.Contains(brokerLog, broker.BrokerLog);
        Assert.DoesNotContain("s3cret", broker.Daemon.Error);
    }

    private static async Task IsRefusedAsync(
        string listener, string mqtt, string cause, string cure, Action<GuardedBroker> mend = null)
    {
        using var broker = new GuardedBroker();
        await broker.StartAsync(listener, mqtt);

        await broker.IsRefusedOnceAsync(cause, cure);
        if (mend is not null)
        {
            mend(broker);
            await broker.Subscriber.StatusAsync("online");
        }
    }
}
