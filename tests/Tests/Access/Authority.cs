using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RailOps.Tests.Access;

/// <summary>A certificate authority that no system trusts.</summary>
internal sealed class Authority
{
    private readonly X509Certificate2 _root;

    public Authority()
    {
        var request = new CertificateRequest(
            $"CN={Guid.NewGuid()}", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    public string Pem => _root.ExportCertificatePem();

    /// <param name="name">Null for the loopback address.</param>
    public X509Certificate2 Issue(string? name = null)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        var request = new CertificateRequest("CN=server", key, HashAlgorithmName.SHA256);
        if (name is null)
            names.AddIpAddress(IPAddress.Loopback);
        else
            names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());
        return request.Create(
            _root, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), Guid.NewGuid().ToByteArray())
            .CopyWithPrivateKey(key);
    }
}
