namespace RailOps.Scheduling;

/// <summary>
/// Activities that hang on the events of a host without being a link of its chain. They make claims of their own, each
/// with its own orders and modes, but hold no event back by their duration. They are numbered after the hosts.
/// </summary>
public sealed class AttachedActivities
{
    private readonly int[] _first;
    private readonly int[] _host;

    /// <param name="counts">By host.</param>
    /// <param name="mostClaims">Of any one attached activity.</param>
    public AttachedActivities(int[] counts, int mostClaims)
    {
        _first = new int[counts.Length + 1];
        MostClaims = mostClaims;
        _first[0] = counts.Length;
        for (int host = 0; host < counts.Length; host++)
            _first[host + 1] = _first[host] + counts[host];
        _host = [.. counts.SelectMany((count, host) => Enumerable.Repeat(host, count))];
    }

    public int Count => _host.Length;

    public int MostClaims { get; }

    public int HostOf(int attached) => _host[attached - _first[0]];

    public (int First, int End) Of(int host) => (_first[host], _first[host + 1]);
}
