using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Micro;

/// <summary>What a leg claims on its way, as one resource for each of its attached activities, or -1.</summary>
/// <param name="PlatformLead">How long before its arrival it needs its platform.</param>
/// <param name="Seconds">What its track sections take.</param>
internal sealed record LegClaims(int Out, int Waiting, int In, int PlatformLead, int Seconds);

/// <summary>Turns routes into claims on track sections. Claims that are alike are one resource of the graph.</summary>
internal sealed class LegClaimsCache(Instance instance, Occupancy occupancy)
{
    private readonly PreparedSignalling _prepared = instance.Prepared.Signalling!;
    private readonly int _reaction = instance.Policy.ReactionTime;
    private readonly int _release = instance.Policy.ClearingTime + instance.Policy.SetupTime;
    private readonly Dictionary<(int Way, int Track, string? Out, string? In, string? Category), LegClaims> _known = [];
    private readonly Dictionary<(StationIndex Station, int Platform, int Lead), int> _platforms = [];
    private readonly Dictionary<string, int> _resources = [];

    public LegClaims Of(CallIndex leg, StationRoute? leaving, int track, StationRoute? entering)
    {
        var key = (
            instance.Prepared.WayOf(leg), track, leaving?.Id, entering?.Id, instance.Prepared.TrainOf(leg).Category);
        return _known.TryGetValue(key, out var known) ? known : _known[key] = Walk(leg, leaving, track, entering);
    }

    public int OfPlatform(StationIndex station, int platform, int lead)
    {
        if (_platforms.TryGetValue((station, platform, lead), out int known))
            return known;
        var place = new TrackPlace(station, -1, instance.Prepared.Labels[station][platform]!, IsPlatform: true);
        return _platforms[(station, platform, lead)] = Define([new Claim(_prepared.ResourceOf(place), lead, _release)]);
    }

    private LegClaims Walk(CallIndex leg, StationRoute? leaving, int track, StationRoute? entering)
    {
        var rows = instance.Rows;
        var train = instance.Prepared.TrainOf(leg);
        var line = instance.Prepared.Railway.Network.Signalling.LineOf(rows[leg], track);
        int inward = entering?.Sections.Sum(section => section.SecondsFor(train)) ?? 0;
        int clock = 0;
        int signal = 0;
        int lead = _reaction;
        List<Claim> ahead = [];
        List<Claim> behind = [];
        Run(leaving?.Sections ?? [], rows[leg].Station, ahead);
        int lastBlock = Run(line, StationIndex.None, ahead);
        int outward = clock;
        var waiting = ahead[lastBlock..].ConvertAll(claim => claim with { Tail = _release - inward });

        // From here on the clock counts to the arrival.
        signal = line is [] ? -inward : signal - clock - inward;
        clock = -inward;
        lead = _reaction;
        Run(entering?.Sections ?? [], rows[leg.Next].Station, behind);
        return new(Define(ahead[..lastBlock]), Define(waiting), Define(behind), lead, outward + inward);

        // A block is reserved as the train passes the signal before its own. The result is where the claims of the last
        // block begin.
        int Run(IReadOnlyList<TrackSection> sections, StationIndex station, List<Claim> claims)
        {
            int first = claims.Count;
            for (int index = 0; index < sections.Count; index++)
            {
                var section = sections[index];
                if (index == 0 || section.Block != sections[index - 1].Block
                    || (station.IsNone && section.Block is null))
                {
                    lead = _reaction - signal;
                    signal = clock;
                    first = claims.Count;
                }

                clock += section.SecondsFor(train);
                claims.Add(
                    new(_prepared.ResourceOf(new(station, station.IsNone
                        ? rows[leg].Section
                        : SectionIndex.None, section.Id)), lead, clock + _release));
                for (int held = first; station.IsNone && held < claims.Count; held++)
                    claims[held] = claims[held] with { Tail = clock + _release };
            }

            return first;
        }
    }

    private int Define(List<Claim> claims)
    {
        claims.Sort((one, other) => one.Resource.CompareTo(other.Resource));
        string key = string.Join(' ', claims.Select(claim => (claim.Resource, claim.Lead, claim.Tail)));
        return claims is [] ? -1
            : _resources.TryGetValue(key, out int known) ? known : _resources[key] = occupancy.Define([.. claims]);
    }
}
