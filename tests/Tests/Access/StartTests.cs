using RailOps.Hosting;
using RailOps.Tests.Live;

namespace RailOps.Tests.Access;

public class StartTests
{
    private const string Secret = "0123456789abcdef01234567";

    [Theory]
    [InlineData("Host:Address: other machines can reach 0.0.0.0", "Host:Address=0.0.0.0")]
    [InlineData("Host:Address: other machines", "Host:Address=::", "Tokens:a:Secret=", "Tokens:a:Roles=viewer")]
    [InlineData("Tokens:a:Secret: must be 24 or more", "Tokens:a:Secret=secret", "Tokens:a:Roles=viewer")]
    [InlineData("Tokens:a:Roles: must be given", $"Tokens:a:Secret={Secret}")]
    [InlineData(
        "Tokens:a:Roles: must be viewer, controller or feed", $"Tokens:a:Secret={Secret}", "Tokens:a:Roles=admin")]
    [InlineData(
        "Tokens:b:Secret: another",
        $"Tokens:a:Secret={Secret}",
        "Tokens:a:Roles=feed",
        $"Tokens:b:Secret={Secret}",
        "Tokens:b:Roles=feed")]
    [InlineData("Access:Issuer: must be an https", "Access:Issuer=http://issuer.example")]
    [InlineData("Access:ClientId: it needs Access:Issuer", "Access:ClientId=room")]
    [InlineData("Access:Isuer: there is no such setting", "Access:Isuer=x")]
    [InlineData("Host:RabbitMq: a broker on another machine", "Host:RabbitMq=amqp://broker.example")]
    [InlineData("Host:RabbitMq: a broker on another machine", "Host:RabbitMq=amqp://guest:guest@broker.example")]
    [InlineData("Host:RabbitMq: must be such as", $"Host:RabbitMq=amqp://a:{Secret}/x@broker.example")]
    [InlineData("Host:Redis: a Redis on another machine needs a password", "Host:Redis=store.example:6379")]
    [InlineData("Host:Certificate: Could not find", "Host:Certificate=none.pem")]
    [InlineData("Host:CertificateKey: it needs Host:Certificate", "Host:CertificateKey=key.pem")]
    [InlineData("Host:TrustedRoots: Could not find", "Host:TrustedRoots=none.pem")]
    public async Task An_unsafe_or_wrong_setting_stops_the_start_and_is_named_without_its_secret(
        string message, params string[] settings)
    {
        var error = await Assert.ThrowsAsync<SettingException>(() => Rig.Bare(settings));

        Assert.StartsWith(message, error.Message);
        Assert.DoesNotContain(Secret, error.Message);
    }
}
