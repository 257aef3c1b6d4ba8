using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;

namespace AgvEdge.Mqtt;

/// <summary>Why the broker cannot be used, in plain words, and what to do about it.</summary>
/// <param name="Cure">One of a few fixed texts, so it also tells one kind of fault from another.</param>
internal sealed record BrokerFault(string Cause, string Cure)
{
    public static BrokerFault Slow { get; } =
        new("it answers more than a second late", "check the network and the broker's load");

    /// <summary>
    /// Whether the broker, the network or a credential's file can cause this, rather than a mistake in the code.
    /// </summary>
    public static bool Covers(Exception fault) =>
        fault is MqttCommunicationException or MqttProtocolViolationException or TimeoutException or OperationCanceledException
            or SocketException or IOException or ObjectDisposedException or AuthenticationException or InputException
            or BrokerFaultException;

    /// <param name="connected">Whether the broker had accepted the login.</param>
    public static BrokerFault Of(Exception fault, MqttSettings settings, bool connected)
    {
        var root = fault.GetBaseException();
        if (root is BrokerFaultException known)
        {
            return known.Fault;
        }

        return new(root.Message.TrimEnd('.'), root switch
        {
            InputException => "the file is read anew each time",
            _ when connected => "check the broker, and that no other client has this vehicle's id or mqtt.clientId",
            TimeoutException or SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown) } =>
                "check that it runs, mqtt.host and mqtt.port",
            _ when settings.Tls is null => "check that this port is for MQTT without TLS, or add mqtt.tls",
            _ when settings.Tls.CertificateFile is null =>
                "check that this port is for TLS, and set mqtt.tls.certificateFile if the broker asks for a client certificate",
            _ => "check that this port is for TLS, that the broker trusts the issuer of mqtt.tls.certificateFile, and its dates",
        });
    }

    public static BrokerFault OfLogin(MqttClientConnectResultCode code) => new($"it refused the login ({code})", code switch
    {
        MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword =>
            "check mqtt.username and the password, and that this user may publish under mqtt.topicPrefix",
        MqttClientConnectResultCode.UnsupportedProtocolVersion => "set the other mqtt.version",
        MqttClientConnectResultCode.ClientIdentifierNotValid => "set an mqtt.clientId that the broker allows",
        _ => "look in the broker's log",
    });

    public static BrokerFault OfPublishing(string topic, MqttClientPublishReasonCode code) =>
        new($"it refused a message on {topic} ({code})", "let this user publish there, or change mqtt.topicPrefix");

    public static BrokerFault OfCertificate(SslPolicyErrors errors, X509ChainStatusFlags flags, string name)
    {
        const string Trust = "set mqtt.tls.caFile to the authority that issued it";
        return flags switch
        {
            _ when Has(X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain
                | X509ChainStatusFlags.NotSignatureValid) =>
                new("its certificate is not from a trusted authority", Trust),
            _ when Has(X509ChainStatusFlags.Revoked) => new("its certificate is revoked", "give the broker a new one"),
            _ when Has(X509ChainStatusFlags.NotTimeValid) =>
                new(
                    "its certificate has expired or is not yet valid",
                    "check this computer's clock, then the certificate's dates"),
            _ when errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) =>
                new($"its certificate is not for the name {name}", "set mqtt.tls.serverName to a name in that certificate"),
            _ when Has(X509ChainStatusFlags.RevocationStatusUnknown | X509ChainStatusFlags.OfflineRevocation) => new(
                "whether its certificate is revoked cannot be found out",
                "make the authority's revocation list reachable, or set mqtt.tls.revocation to none"),
            _ => new($"its certificate is not valid ({errors}; {flags})", "give the broker a certificate made for a TLS server"),
        };

        bool Has(X509ChainStatusFlags any) => (flags & any) != 0;
    }
}

internal sealed class BrokerFaultException(BrokerFault fault) : Exception(fault.Cause)
{
    public BrokerFault Fault => fault;
}
