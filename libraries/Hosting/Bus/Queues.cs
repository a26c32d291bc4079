using RailOps.Contracts;

namespace RailOps.Hosting;

/// <summary>The queues at which the instances of a service compete for work.</summary>
public static class Queues
{
    public const string Tracker = "tracker";
    public const string Predictor = "predictor";
    public const string Macro = "macro";
    public const string Meso = "meso";
    public const string Publisher = "publisher";

    /// <summary>
    /// Past either, RabbitMQ drops a queue's oldest message, whose sender asks again or looks in the store.
    /// </summary>
    public const int MostMessages = 2_000, MostBytes = 128 << 20;

    public static string Of(ZoneLevel level) => level == ZoneLevel.Macro ? Macro : Meso;

    public static string NameOf(this HostSettings host, string queue) => $"{host.Name}-{queue}";

    /// <summary>
    /// The address to send to. On RabbitMQ it is the queue's exchange, so that a sender does not declare the queue
    /// without its limits.
    /// </summary>
    public static Uri AddressOf(this HostSettings host, string queue) =>
        new($"{(host.RabbitMq is null ? "queue" : "exchange")}:{host.NameOf(queue)}");
}
