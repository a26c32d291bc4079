using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RailOps.Hosting;

/// <summary>This process's certificate, and which servers' certificates it believes.</summary>
public sealed class Certificates
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    private readonly X509Certificate2Collection _roots = [];

    /// <exception cref="SettingException">A file cannot be used.</exception>
    public Certificates(HostSettings host)
    {
        if (host.TrustedRoots is { } roots)
            _roots = Load("Host:TrustedRoots", () => ListIn(roots));
        if (host.Certificate is { } file)
        {
            Chain = Load("Host:Certificate", () => ListIn(file));
            Own = Load("Host:CertificateKey", () => X509Certificate2.CreateFromPemFile(file, host.CertificateKey));
        }
        else if (host.CertificateKey is not null)
        {
            throw new SettingException("Host:CertificateKey", "it needs Host:Certificate");
        }
    }

    /// <summary>The service's own certificate, or null without TLS.</summary>
    public X509Certificate2? Own { get; }

    /// <summary>What clients need to get from their root to <see cref="Own"/>.</summary>
    public X509Certificate2Collection Chain { get; } = [];

    /// <summary>
    /// Accepts a certificate that is for the server's name and comes from an authority that the system or the settings
    /// trust.
    /// </summary>
    public RemoteCertificateValidationCallback Accepts => (_, certificate, offered, errors) =>
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors || certificate is not X509Certificate2 leaf)
            return errors == SslPolicyErrors.None;
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.CustomTrustStore.AddRange(_roots);
        chain.ChainPolicy.ExtraStore.AddRange(offered?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.ApplicationPolicy.Add(new Oid(ServerAuthentication));
        return chain.Build(leaf);
    };

    /// <summary>
    /// Accepts the service's own certificate. Its calls to itself go to loopback, and not to the name in that
    /// certificate.
    /// </summary>
    public RemoteCertificateValidationCallback IsOwn =>
        (_, certificate, _, _) => Own is not null && certificate?.GetRawCertData().SequenceEqual(Own.RawData) == true;

    private static X509Certificate2Collection ListIn(string file)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0
            ? certificates
            : throw new CryptographicException($"{file} holds no certificate in PEM form");
    }

    private static T Load<T>(string setting, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new SettingException(setting, error.Message);
        }
    }
}
