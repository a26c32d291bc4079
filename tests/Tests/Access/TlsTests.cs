using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using RailOps.Cluster;
using RailOps.Hosting;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;

namespace RailOps.Tests.Access;

public sealed class TlsTests(ServerFixture fixture) : IDisposable
{
    private readonly Scratch _files = new();
    private readonly Authority _authority = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task With_a_certificate_both_ports_speak_only_TLS()
    {
        var own = _authority.Issue();
        string certificate = Saved("own.pem", own.ExportCertificatePem());
        string key = Saved("key.pem", own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        await using var rig =
            await Rig.Start(settings: [$"Host:Certificate={certificate}", $"Host:CertificateKey={key}"]);
        var trust = new Certificates(new() { TrustedRoots = Saved("root.pem", _authority.Pem) });
        using var web = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions = { RemoteCertificateValidationCallback = trust.Accepts },
            });

        Assert.Equal(("https", "https"), (rig.Host.Http.Scheme, rig.Host.Grpc.Scheme));
        Assert.Contains("\"version\":1", await web.GetStringAsync(new Uri(rig.Host.Http, "api/plan"), Rig.Stop));
        Assert.True(
            await Listeners.IsReadyAsync(
                new() { Certificate = certificate, CertificateKey = key }, rig.Host.Http.Port));
        await Assert.ThrowsAsync<HttpRequestException>(() =>
            web.GetStringAsync($"http://{rig.Host.Http.Authority}/api/plan", Rig.Stop));
    }

    [Fact]
    public async Task The_servers_are_reached_over_TLS_only_if_a_trusted_authority_vouches_for_their_names()
    {
        var servers = await fixture.Get();
        string roots = Saved("root.pem", _authority.Pem);

        var reached = await Task.WhenAll(
            Reaches(_authority.Issue(), Child.Patience),
            Reaches(new Authority().Issue(), TimeSpan.FromSeconds(4)),
            Reaches(_authority.Issue("elsewhere.example"), TimeSpan.FromSeconds(4)));

        Assert.Equal([2, 0, 0], reached);

        async Task<int> Reaches(X509Certificate2 certificate, TimeSpan patience)
        {
            using var bus = new Relay(new Uri(servers.RabbitMq).Port, certificate);
            using var store = new Relay(new Uri($"redis://{servers.Redis}").Port, certificate);
            var settings = SettingsReader.None.With("Host:TrustedRoots", roots).With("Logging:LogLevel:RailOps", "None")
                .With("Logging:LogLevel:Default", "None").With("Host:Name", $"{Guid.NewGuid():N}")
                .With("Host:RabbitMq", new UriBuilder(servers.RabbitMq)
                {
                    Scheme = "amqps",
                    Host = "127.0.0.1",
                    Port = bus.Port,
                })
                .With("Host:Redis", $"127.0.0.1:{store.Port},ssl=true,connectTimeout=1000");
            await using var host = await Task.Run(() =>
                ServiceHost.StartAsync(
                    "test", SettingsReader.From(settings), 0, new DisruptionPredictor.PredictorService()));
            var checks = host.Services.GetRequiredService<HealthCheckService>();
            var until = DateTime.UtcNow + patience;
            int healthy = 0;
            for (; healthy < 2 && DateTime.UtcNow < until; await Task.Delay(100))
            {
                healthy = (await checks.CheckHealthAsync()).Entries.Count(check =>
                    check.Value.Status == HealthStatus.Healthy);
            }

            return healthy;
        }
    }

    [Fact]
    public async Task An_issuer_whose_certificate_is_not_trusted_is_refused_with_that_cause()
    {
        await using var issuer = await TestIssuer.Start();
        using var secured = new Relay(new Uri(issuer.Address).Port, _authority.Issue());
        string[] settings = [$"Access:Issuer=https://127.0.0.1:{secured.Port}", "Access:ClientId=room"];
        await using var rig = await Rig.Bare(settings);

        using var refusal = await rig.Call(null, "/");

        Assert.Equal(503, (int)refusal.StatusCode);
        Assert.Contains(
            $"the certificate of https://127.0.0.1:{secured.Port} is not trusted",
            await refusal.Content.ReadAsStringAsync(Rig.Stop));
    }

    private string Saved(string name, string text)
    {
        File.WriteAllText(_files.PathOf(name), text);
        return _files.PathOf(name);
    }
}
