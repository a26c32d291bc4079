namespace RailOps.Storage;

/// <summary>The logs of the state store. In each, an entry's number is what the rest of RailOps knows it by.</summary>
public static class Logs
{
    public const string Journal = "journal";
    public const string Snapshots = "snapshots";
    public const string Plans = "plans";
    public const string Audit = "audit";

    public static string SetAside(string feed) => $"set-aside/{feed.ToLowerInvariant()}";

    /// <summary>The lease of the partitioner that leads.</summary>
    public const string Leader = "leader";
}
