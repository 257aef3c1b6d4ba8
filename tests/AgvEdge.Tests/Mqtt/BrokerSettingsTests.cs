using AgvEdge.Configuration;
using AgvEdge.Tests.Configuration;

namespace AgvEdge.Tests.Mqtt;

public sealed class BrokerSettingsTests : IDisposable
{
    private readonly ConfigurationFolder folder = new();

    /// <summary>The smallest configuration, with these settings under <c>mqtt</c>.</summary>
    internal static string With(string mqtt) => $"{{ \"mqtt\": {{ {mqtt} }},{ConfigurationFolder.Minimal[1..]}";

    [Fact]
    public void ACaptureKeepsNoPasswordAndNeedsNoFile()
    {
        var read = folder.Load(With("""
            "username": "agv", "password": "s3cret", "version": 5, "clientId": "truck", "topicPrefix": "a/b",
            "tls": { "caFile": "ca.crt", "serverName": "b.test", "revocation": "online", "certificateFile": "v.crt", "keyFile": "v.key" }
            """));

        var stored = ConfigurationWriter.ToJson(read);

        Assert.Contains(read.Warnings, warning => warning.Contains("mqtt.passwordFile"));
        Assert.DoesNotContain("s3cret", stored + read + string.Concat(read.Warnings));
        Assert.Equal(read.Mqtt with { Password = null }, ConfigurationReader.Parse(stored, read.Anchors, "capture").Mqtt);
    }

    [Fact]
    public void APasswordInTheEnvironmentEarnsNoWarning() => Assert.DoesNotContain(
        folder.Load(With(""" "username": "agv" """), "AGVEDGE_MQTT__PASSWORD=s3cret").Warnings, warning => warning.Contains("mqtt"));

    [Theory]
    [InlineData(""" "host": "broker" """, 1883)]
    [InlineData(""" "tls": {} """, 8883)]
    [InlineData(""" "tls": {}, "port": 1883 """, 1883)]
    public void ThePortFollowsTls(string mqtt, int port) => Assert.Equal(port, folder.Load(With(mqtt)).Mqtt.Port);

    [Theory]
    [InlineData(""" "password": "s3cret" """, "mqtt.username: missing")]
    [InlineData(""" "username": "a", "password": "s3cret\t" """, "mqtt.password: this value")]
    [InlineData(""" "username": "a", "password": "s3cret", "passwordFile": "p" """, "Keep one")]
    [InlineData(""" "username": "a", "pasword": "s3cret" """, "Did you mean 'password'")]
    [InlineData(""" "host": "mqtt://a:s3cret@broker" """, "mqtt.host: this value")]
    [InlineData(""" "tls": { "certificateFile": "v.crt", "keyFile": "-\ns3cret\n-" } """, "mqtt.tls.keyFile: this value")]
    [InlineData(""" "tls": { "keyFile": "v.key" } """, "mqtt.tls.certificateFile: missing")]
    [InlineData(""" "topicPrefix": "a/#" """, "mqtt.topicPrefix")]
    [InlineData(""" "topicPrefix": "a/" """, "mqtt.topicPrefix")]
    [InlineData(""" "topicPrefix": "$SYS" """, "mqtt.topicPrefix")]
    [InlineData(""" "version": 4 """, "one of 3.1.1, 5")]
    public void AMistakeIsNamedAndNoSecretQuoted(string mqtt, string expected)
    {
        var mistake = Assert.Single(folder.Mistakes(With(mqtt)));

        Assert.Contains(expected, mistake);
        Assert.DoesNotContain("s3cret", mistake);
    }

    [Fact]
    public async Task CheckNamesEveryFileThatWillNotDo()
    {
        using var authority = new Authority(folder.Files, "ca");
        authority.Issue("one");
        authority.Issue("two");
        var path = folder.Write(With("""
            "username": "agv", "passwordFile": "absent", "tls": { "caFile": "one.key", "certificateFile": "one.crt", "keyFile": "two.key" }
            """));

        var result = await AgvEdgeProcess.RunAsync("check", "--config", path);

        Assert.Equal(2, result.ExitCode);
        Assert.Collection(
            result.Error.TrimEnd().Split('\n'),
            line => Assert.Contains($"mqtt.passwordFile: {folder.Files["absent"]}: no such file", line),
            line => Assert.Contains($"mqtt.tls.caFile: {folder.Files["one.key"]}: holds no certificate", line),
            line => Assert.Contains($"mqtt.tls.keyFile: {folder.Files["two.key"]}: holds no key", line));
    }

    public void Dispose() => folder.Dispose();
}
