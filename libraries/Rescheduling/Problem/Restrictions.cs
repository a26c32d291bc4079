using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

internal static class Restrictions
{
    /// <summary>Entry 2s is section s run forward, and 2s + 1 the way back.</summary>
    public static Restriction[][] ByDirectedSection(Railway railway, Scenario scenario)
    {
        var found = new Restriction[2 * railway.Sections.Count][];
        Array.Fill(found, []);
        foreach (var disruption in Closures(railway, scenario))
        {
            int start = disruption.Start.Seconds, end = disruption.End.Seconds;
            if (disruption is LineDisruption line)
            {
                var stretch = line.Sections(railway.Network);
                var restriction = line is SpeedRestriction slow
                    ? new Restriction(RestrictionKind.Speed, start, end) { ExtraSeconds = slow.ExtraSeconds }
                    : new Restriction(RestrictionKind.Blockade, start, end) { Stretch = stretch };
                foreach (int section in stretch)
                {
                    var tracks = Enumerable.Range(1, line is Blockade ? railway.Sections[section].Tracks : 0);
                    var here = restriction with { OpenTracks = tracks.Sum(track => ((Blockade)line).Closes(track) ? 0 : 1 << track) };
                    Add(2 * section, here);
                    Add((2 * section) + 1, here);
                }
            }
            else if (disruption is StationClosure closure)
            {
                foreach (var (_, section) in railway.Network.Neighbours(railway.Network.Find(closure.Station, "station")))
                {
                    int outward = (2 * section) + (railway.Sections[section].From == closure.Station ? 0 : 1);
                    Add(outward, new Restriction(RestrictionKind.ClosedHere, start, end));
                    Add(outward ^ 1, new Restriction(RestrictionKind.ClosedAhead, start, end));
                }
            }
        }

        return found;

        void Add(int index, Restriction restriction) => found[index] = [.. found[index], restriction];
    }

    /// <summary>By station, in order of their starts.</summary>
    public static ClosedPlatform[][] PlatformsByStation(PreparedRailway railway, Scenario scenario)
    {
        var found = new ClosedPlatform[railway.Railway.Stations.Count][];
        Array.Fill(found, []);
        var failures = Standstill.Of(scenario, railway.Railway, null).ToLookup(one => one.Cause.Closure(railway.Railway), one => one.Unit);
        foreach (var closure in Closures(railway.Railway, scenario).OfType<PlatformClosure>().OrderBy(closure => closure.Start))
        {
            int station = railway.Railway.Network.Find(closure.Station, "station");
            int platform = Array.IndexOf(railway.Labels[station], closure.Platform);
            int unit = failures[closure].FirstOrDefault(-1);
            if (railway.Railway.Stations[station].Platforms.Count > 0)
                found[station] = [.. found[station], new(platform, closure.Start.Seconds, closure.End.Seconds) { FailedUnit = unit }];
        }

        return found;
    }

    // A unit from the yard may be under way to its platform, and so have begun its stay before now.
    private static IEnumerable<Disruption> Closures(Railway railway, Scenario scenario) => scenario.Disruptions
        .Select(disruption => disruption.Closure(railway))
        .Where(closure => closure.End > closure.Start && (closure.End > scenario.Now || closure is PlatformClosure));
}
