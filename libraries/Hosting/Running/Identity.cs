namespace RailOps.Hosting;

/// <summary>Names this process in what it stores and holds.</summary>
public sealed class Identity(string service)
{
    // In containers every process has the same number, and a restarted one the same host name.
    public string Name { get; } = $"{service}@{Environment.MachineName}/{Guid.NewGuid().ToString("N")[..6]}";
}
