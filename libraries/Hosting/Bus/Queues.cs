using RailOps.Contracts;

namespace RailOps.Hosting;

/// <summary>The queues at which the instances of a service compete for work.</summary>
internal static class Queues
{
    public const string Tracker = "tracker";
    public const string Predictor = "predictor";
    public const string Macro = "macro";
    public const string Meso = "meso";
    public const string Publisher = "publisher";

    public static string Of(ZoneLevel level) => level == ZoneLevel.Macro ? Macro : Meso;

    public static string NameOf(this HostSettings host, string queue) => $"{host.Name}-{queue}";

    public static Uri AddressOf(this HostSettings host, string queue) => new($"queue:{host.NameOf(queue)}");
}
