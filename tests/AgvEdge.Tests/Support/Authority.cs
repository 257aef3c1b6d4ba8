using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AgvEdge.Tests.Support;

/// <summary>A private certificate authority, which writes itself and what it issues to a folder as PEM files.</summary>
internal sealed class Authority : IDisposable
{
    private readonly TempFolder folder;
    private readonly X509Certificate2 root;

    public Authority(TempFolder folder, string name)
    {
        this.folder = folder;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
        folder.Write($"{name}.crt", root.ExportCertificatePem());
    }

    /// <summary>Writes <c>name.crt</c> and <c>name.key</c>, for the host of that name.</summary>
    public void Issue(string name, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());
        using var issued = request.Create(
            root, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(daysLeft), Guid.NewGuid().ToByteArray());
        folder.Write($"{name}.crt", issued.ExportCertificatePem());
        folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
    }

    public void Dispose() => root.Dispose();
}
