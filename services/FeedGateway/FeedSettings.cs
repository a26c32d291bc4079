using System.ComponentModel.DataAnnotations;

namespace RailOps.FeedGateway;

/// <summary>
/// One feed, under <c>Feeds:NAME</c>. In its address, login and headers, <c>${NAME}</c> is a variable of the
/// environment.
/// </summary>
internal sealed class FeedSettings
{
    [Required]
    public string? Kind { get; set; }

    /// <summary>An address that begins with http, https, stomp, stomps or tcp, or else a file to replay.</summary>
    [Required]
    public string? Source { get; set; }

    /// <summary>The seconds between polls.</summary>
    [Range(0.05, 3600.0)]
    public double Seconds { get; set; } = 30;

    public Dictionary<string, string> Headers { get; set; } = [];

    /// <summary>STOMP's destinations or ZeroMQ's envelopes, with commas between.</summary>
    public string? Topics { get; set; }

    public string? User { get; set; }

    public string? Password { get; set; }

    /// <summary>
    /// The id under which a STOMP broker keeps the subscriptions. By default it is the user and the feed's name.
    /// </summary>
    public string? ClientId { get; set; }

    [Range(0.0, 600.0)]
    public double HeartBeatSeconds { get; set; } = 15;

    /// <summary>The wait after a first failure. It doubles with each further one, up to a minute.</summary>
    [Range(0.01, 60.0)]
    public double BackOffSeconds { get; set; } = 1;

    public string? Smart { get; set; }

    public string? Corpus { get; set; }

    public string? Berths { get; set; }

    /// <summary>A file to which every message is added.</summary>
    public string? Record { get; set; }

    /// <summary>The speed of a replay, as a multiple of real time.</summary>
    [Range(0.01, 1e9)]
    public double Speed { get; set; } = 1;
}
