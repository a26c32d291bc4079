using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>
/// The line as resources. A train at a node claims its track and the entry to its next link, since the headway runs
/// from one train's departure there to the next one's arrival. On the link itself trains only keep their order.
/// </summary>
internal sealed class LineResources
{
    private readonly List<Resource> _resources = [];
    private readonly Dictionary<(TimingPoint, string), int> _ofTrack = [];
    private readonly Dictionary<LineLink, int> _ofLink = [];
    private readonly Dictionary<TimingPoint, string[]> _names = [];

    public LineResources(Incident incident)
    {
        foreach (var node in incident.Nodes.Values)
        {
            foreach (string name in _names[node] = [.. node.Tracks.Select(track => track.Name).Distinct()])
            {
                _ofTrack[(node, name)] = _resources.Count + 1;
                _resources.AddRange(new(0, 0), new(0, 0) { Claims = [new(_resources.Count, 0, Terms.Separation)] });
            }
        }

        foreach (var link in incident.Links.Values)
        {
            int entry = _resources.Count;
            int longest = link.Headways.Cast<int>().Max();
            _ofLink[link] = entry + 1;
            _resources.AddRange(new(0, 0) { Setups = link.Headways }, new(Headway: 1, 0));
            foreach (var track in _names[link.From]
                .Select(name => _resources[_ofTrack[(link.From, name)]].Claims!).ToList())
            {
                for (int manner = 0; manner < LineLink.Manners; manner++)
                    _resources.Add(new(0, 0) { Claims = [.. track, new(entry, 0, longest, manner)] });
            }
        }

        Resources = [.. _resources];
        Longest = _resources.SelectMany(resource => resource.Claims ?? []).Select(claim => claim.Tail)
            .DefaultIfEmpty().Max();
    }

    public Resource[] Resources { get; }

    /// <summary>The longest that a train keeps another away once it has left.</summary>
    public int Longest { get; }

    /// <summary>A track is known by its place among these.</summary>
    public string[] At(TimingPoint node) => _names[node];

    public int Standing(TimingPoint node, int track) => _ofTrack[(node, _names[node][track])];

    public int Running(LineLink link) => _ofLink[link];

    public int Leaving(LineLink link, int track, int manner) => _ofLink[link] + 1 + (LineLink.Manners * track) + manner;
}
