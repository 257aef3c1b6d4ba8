using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AgvEdge.Analysis.Csv;

namespace AgvEdge.Mqtt;

/// <summary>
/// Reads passwords, certificates and keys. Each method throws an <see cref="InputException"/> that names the file and
/// quotes nothing from it.
/// </summary>
internal static class CredentialFiles
{
    public static Password ReadPassword(string path)
    {
        var text = UserText.Read(path).TrimEnd('\r', '\n');
        return Password.Fits(text)
            ? new(text)
            : throw new InputException($"{path}: write the password alone, on one line of 1 to {Password.MaxLength} characters.");
    }

    /// <summary>At least one. The caller disposes of them.</summary>
    public static X509Certificate2Collection ReadCertificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(UserText.Read(path));
        }
        catch (CryptographicException)
        {
            throw new InputException($"{path}: a certificate in it is damaged. Copy the file again.");
        }

        return certificates.Count > 0
            ? certificates
            : throw new InputException($"{path}: holds no certificate in PEM form. Convert a binary one with openssl x509 -inform der.");
    }

    /// <summary>The first certificate of a file, with its private key.</summary>
    public static X509Certificate2 ReadIdentity(string certificatePath, string? keyPath)
    {
        Dispose(ReadCertificates(certificatePath));
        keyPath ??= certificatePath;
        try
        {
            return X509Certificate2.CreateFromPem(UserText.Read(certificatePath), UserText.Read(keyPath));
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{keyPath}: holds no key for {certificatePath}. Give that certificate's own key, in PEM form and not encrypted.");
        }
    }

    public static void Dispose(X509Certificate2Collection certificates)
    {
        foreach (var certificate in certificates)
        {
            certificate.Dispose();
        }
    }
}
