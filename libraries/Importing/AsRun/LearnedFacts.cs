using RailOps.Importing.Evidence;
using RailOps.Learning;

namespace RailOps.Importing.AsRun;

/// <summary>Tells an import what trains really do, so that it outranks the guesses.</summary>
public sealed class LearnedFacts(LearnedRailway learned) : IFactSource
{
    public void Describe(ILines lines, Facts facts)
    {
        foreach (var correction in learned.Corrections.Sections)
        {
            var section = facts.Section(correction.From, correction.To);
            if (correction.LeastTracks is { } tracks)
                section.LeastTracks.Add(tracks, Basis.Learned, correction.Why);
            if (correction.Headway is { } headway)
                section.Headway.Add(headway, Basis.Learned, correction.Why);
        }

        foreach (var (station, platforms, why) in learned.Corrections.Stations)
            facts.Station(station).LeastPlatforms.Add(platforms, Basis.Learned, why);
        foreach (var links in learned.Corrections.Links.GroupBy(link => link.Station))
        {
            facts.Station(links.Key).FalseLinks.Add(
                links.Select(link => (link.Arrival, link.Departure)).ToHashSet(), Basis.Learned,
                "These trains were seen to leave without those units.");
        }
    }
}
