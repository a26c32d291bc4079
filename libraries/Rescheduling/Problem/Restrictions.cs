using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

internal static class Restrictions
{
    /// <summary>
    /// A train may be on a remaining track this long before its blockade begins, or after it has ended.
    /// </summary>
    private const int Clearing = 3600;

    /// <summary>Entry 2s is section s run forward, and 2s + 1 the way back.</summary>
    public static Restriction[][] ByDirectedSection(Railway railway, Scenario scenario)
    {
        var found = new Restriction[2 * railway.Sections.Count][];
        Array.Fill(found, []);
        foreach (var disruption in Closures(railway, scenario))
        {
            int start = disruption.Start.Seconds;
            int end = disruption.End.Seconds;
            if (disruption is LineDisruption line)
            {
                var stretch = line.Sections(railway.Network);
                var restriction = line is SpeedRestriction slow
                    ? new Restriction(RestrictionKind.Speed, start, end) { ExtraSeconds = slow.ExtraSeconds }
                    : new Restriction(RestrictionKind.Blockade, start, end) { Stretch = stretch };
                foreach (var section in stretch)
                {
                    var tracks = Enumerable.Range(1, line is Blockade ? railway.Sections[section].Tracks : 0);
                    var here = restriction with
                    {
                        OpenTracks = tracks.Sum(track => ((Blockade)line).Closes(track) ? 0 : 1 << track),
                    };
                    Add(2 * section, here);
                    Add((2 * section) + 1, here);
                }
            }
            else if (disruption is StationClosure closure)
            {
                foreach (var (_, section) in railway.Network.Neighbours(
                    railway.Network.Find(closure.Station, "station")))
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

    /// <summary>The platform closures of each station, in order of their starts.</summary>
    public static PlatformOutage[][] PlatformsByStation(PreparedRailway railway, Scenario scenario)
    {
        var found = new PlatformOutage[railway.Railway.Stations.Count][];
        Array.Fill(found, []);
        var failures = Standstill.Of(scenario, railway.Railway, null)
            .ToLookup(one => one.Cause.Closure(railway.Railway), one => one.Unit);
        var closures = Closures(railway.Railway, scenario)
            .OfType<PlatformClosure>()
            .Select(closure => (Closure: closure, Track: 0))
            .Concat(
                scenario.Disruptions.Select(one => one.Closure(railway.Railway))
                    .OfType<Blockade>()
                    .SelectMany(line => CutOff(railway, line)));
        foreach (var (closure, track) in closures.OrderBy(one => one.Closure.Start))
        {
            var station = railway.Railway.Network.Find(closure.Station, "station");
            int platform = Array.IndexOf(railway.Labels[station], closure.Platform);
            var unit = failures[closure].FirstOrDefault(CallIndex.None);
            if (railway.Railway.Stations[station].Platforms.Count > 0)
            {
                found[station] =
                [
                    .. found[station],
                    new(platform, closure.Start.Seconds, closure.End.Seconds) { FailedUnit = unit, Track = track },
                ];
            }
        }

        return found;
    }

    // Without a crossover, only the platform on the remaining track can be reached. That keeps opposing trains from
    // meeting there.
    private static IEnumerable<(PlatformClosure Closure, int Track)> CutOff(PreparedRailway railway, Blockade blockade)
    {
        var network = railway.Railway.Network;
        var way = blockade.Stations(network);
        foreach (var (from, here, to) in way.Zip(way.Skip(1), way.Skip(2)))
        {
            var station = network.Stations[here];
            var before = network.SectionBetween(from, here);
            var after = network.SectionBetween(here, to);
            if (station.Crossover
                || blockade.End == blockade.Start
                || (OnlyTrack(before), OnlyTrack(after)) is not ( > 0, > 0 and int track))
            {
                continue;
            }

            var usual = railway.RowsAt[here]
                .Where(row => railway.Rows[row].Section == after && railway.Rows[row].Track == track)
                .ToLookup(row => railway.Rows[row].Call.Platform);
            var reached = station.Platforms
                .Where(platform => platform.ServesAll([network.Stations[from].Id, network.Stations[to].Id]))
                .MaxBy(platform => usual[platform.Id].Count());
            foreach (var platform in station.Platforms.Where(platform => platform != reached))
            {
                yield return (new(station.Id, platform.Id, blockade.Start, blockade.End), 0);
                yield return (new(station.Id, platform.Id, blockade.Start - Clearing, blockade.End + Clearing), track);
            }
        }

        int OnlyTrack(SectionIndex section) => railway.TrackCount(section) > 1
            && Enumerable.Range(1, railway.TrackCount(section)).Where(track => !blockade.Closes(track))
                .ToList() is [var only] ? only : 0;
    }

    // A unit from the yard may be under way to its platform, and so have begun its stay before now.
    private static IEnumerable<Disruption> Closures(Railway railway, Scenario scenario) => scenario.Disruptions
        .Select(disruption => disruption.Closure(railway))
        .Where(closure => closure.End > closure.Start && (closure.End > scenario.Now || closure is PlatformClosure));
}
