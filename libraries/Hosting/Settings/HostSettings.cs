using System.ComponentModel.DataAnnotations;

namespace RailOps.Hosting;

/// <summary>Where a process finds the others, and where it listens.</summary>
public sealed class HostSettings
{
    /// <summary>An <c>amqp://</c> address. Without it, messages stay in the process.</summary>
    [RegularExpression("amqps?://.+", ErrorMessage = "must be an address such as amqp://user:password@localhost:5672")]
    public string? RabbitMq { get; set; }

    /// <summary>Such as <c>localhost:6379</c>. Without it, state is in SQLite.</summary>
    public string? Redis { get; set; }

    /// <summary>The folder for SQLite. Without it, state is lost when the process ends.</summary>
    public string? Data { get; set; }

    /// <summary>Begins every queue's and key's name, so that several railways can share the servers.</summary>
    [Required]
    [RegularExpression("[A-Za-z0-9_-]{1,40}", ErrorMessage = "must be up to 40 letters, digits, - and _")]
    public string Name { get; set; } = "railops";

    [Required]
    public string Address { get; set; } = "127.0.0.1";

    /// <summary>The port for HTTP. 0 takes any free port.</summary>
    [Range(0, 65_534)]
    public int? Port { get; set; }

    /// <summary>The port for gRPC. By default it is the one after <see cref="Port"/>.</summary>
    [Range(0, 65_535)]
    public int? GrpcPort { get; set; }

    /// <summary>A PEM file with the certificate and its chain. With it, both ports speak TLS.</summary>
    public string? Certificate { get; set; }

    /// <summary>A PEM file, unless the key is in the certificate's.</summary>
    public string? CertificateKey { get; set; }

    /// <summary>
    /// A PEM file of authorities to believe, besides the system's, about RabbitMQ, Redis and the issuer.
    /// </summary>
    public string? TrustedRoots { get; set; }

    public LogFormat LogFormat { get; set; } = LogFormat.Text;
}
