using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace AgvEdge.Mqtt;

/// <summary>
/// Turns the settings into a client's options, for publishing or subscribing. Make one for each attempt and keep it while
/// the connection lasts: files are read then, so a renewed password or certificate needs no restart.
/// </summary>
internal sealed class BrokerAccess(MqttSettings settings) : IDisposable
{
    private readonly X509Certificate2Collection loaded = [];

    /// <param name="clientId">A broker ends the connection that has this id already, so a subscriber needs its own.</param>
    /// <exception cref="InputException">A file is missing, unreadable or holds something else.</exception>
    public MqttClientOptionsBuilder Options(string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host, settings.Port)
            .WithProtocolVersion(settings.Version)
            .WithClientId(clientId);
        if (settings.Username is { } username)
        {
            var password = settings.PasswordFile is { } path ? CredentialFiles.ReadPassword(path) : settings.Password;
            options.WithCredentials(username, password?.Text);
        }

        return settings.Tls is { } tls ? options.WithTlsOptions(Secure(tls)) : options;
    }

    /// <summary>MQTTnet returns a refusal as a result, where it is easily missed.</summary>
    public static void EnsureAccepted(MqttClientConnectResult result)
    {
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new BrokerFaultException(BrokerFault.OfLogin(result.ResultCode));
        }
    }

    public void Dispose() => CredentialFiles.Dispose(loaded);

    // Never more lenient than the framework. It throws because a plain "no" would lose the reason.
    private static bool Verify(MqttClientCertificateValidationEventArgs shown, string name)
    {
        // With a private CA, MQTTnet lets an unknown revocation status pass; the chain's flags still show it.
        var flags = (shown.Chain?.ChainStatus ?? []).Aggregate(X509ChainStatusFlags.NoError, (all, each) => all | each.Status);
        if (shown.SslPolicyErrors != SslPolicyErrors.None || flags != X509ChainStatusFlags.NoError)
        {
            throw new BrokerFaultException(BrokerFault.OfCertificate(shown.SslPolicyErrors, flags, name));
        }

        return true;
    }

    private MqttClientTlsOptions Secure(TlsSettings tls)
    {
        var name = tls.ServerName ?? settings.Host;
        var options = new MqttClientTlsOptionsBuilder()
            .UseTls()
            .WithTargetHost(name)
            .WithRevocationMode(tls.Revocation == Revocation.Online ? X509RevocationMode.Online : X509RevocationMode.NoCheck)
            .WithCertificateValidationHandler(shown => Verify(shown, name));
        if (tls.CaFile is { } caFile)
        {
            var authorities = CredentialFiles.ReadCertificates(caFile);
            loaded.AddRange(authorities);
            options.WithTrustChain(authorities);
        }

        if (tls.CertificateFile is { } certificateFile)
        {
            var identity = CredentialFiles.ReadIdentity(certificateFile, tls.KeyFile);
            loaded.Add(identity);
            options.WithClientCertificates(new X509Certificate2Collection(identity));
        }

        return options.Build();
    }
}
