using AgvEdge.Configuration.Schema;
using AgvEdge.Mqtt;

namespace AgvEdge.Configuration;

/// <summary>What the broker's settings mean together, and whether the files that they name will do.</summary>
internal static class MqttChecks
{
    private const string Credential = "mqtt-password";
    private const int TlsPort = 8883;

    /// <summary>Chooses among the password's sources, and the port that goes with TLS.</summary>
    public static MqttSettings Settle(MqttSettings mqtt, IReadOnlyDictionary<string, string> environment, Findings findings)
    {
        if (mqtt.Password is not null && !Overrides.IsVariable(findings.PlaceOf("mqtt.password")))
        {
            findings.Warn("mqtt.password", "whoever reads or copies this file has the password. Move it to mqtt.passwordFile.");
            if (mqtt.PasswordFile is not null)
            {
                findings.Mistake("mqtt.password", "mqtt.passwordFile is set too. Keep one of the two.");
            }
        }

        if (mqtt.Password is not null)
        {
            mqtt = mqtt with { PasswordFile = null };
        }
        else if (mqtt.PasswordFile is null
            && environment.TryGetValue("CREDENTIALS_DIRECTORY", out var folder)
            && Path.IsPathRooted(folder)
            && File.Exists(Path.Combine(folder, Credential)))
        {
            mqtt = mqtt with { PasswordFile = Path.Combine(folder, Credential) };
        }

        if (mqtt is { Username: null } and ({ Password: not null } or { PasswordFile: not null })
            && findings.IsSound("mqtt.username"))
        {
            findings.Mistake("mqtt.username", "missing, though there is a password. Write the user whose password it is.");
        }

        if (mqtt.Tls is { KeyFile: not null, CertificateFile: null } && findings.IsSound("mqtt.tls.certificateFile"))
        {
            findings.Mistake("mqtt.tls.certificateFile", "missing, though there is a keyFile. Name the key's certificate.");
        }

        return mqtt.Tls is null || findings.IsGiven("mqtt.port") ? mqtt : mqtt with { Port = TlsPort };
    }

    public static void TryFiles(MqttSettings mqtt, Findings findings)
    {
        var tls = mqtt.Tls ?? new();
        Try("mqtt.passwordFile", mqtt.PasswordFile, path => CredentialFiles.ReadPassword(path));
        Try("mqtt.tls.caFile", tls.CaFile, TryCertificates);
        Try("mqtt.tls.certificateFile", tls.CertificateFile, TryCertificates);
        if (findings.IsSound("mqtt.tls.certificateFile"))
        {
            Try("mqtt.tls.keyFile", tls.CertificateFile, path => CredentialFiles.ReadIdentity(path, tls.KeyFile).Dispose());
        }

        static void TryCertificates(string path) => CredentialFiles.Dispose(CredentialFiles.ReadCertificates(path));

        void Try(string setting, string? path, Action<string> read)
        {
            try
            {
                if (path is not null && findings.IsSound(setting))
                {
                    read(path);
                }
            }
            catch (InputException fault)
            {
                findings.Mistake(setting, fault.Message);
            }
        }
    }
}
