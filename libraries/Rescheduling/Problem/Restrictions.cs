using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

internal static class Restrictions
{
    /// <summary>Entry 2s is section s run forward, and 2s + 1 the way back.</summary>
    public static Restriction[][] ByDirectedSection(Railway railway, Scenario scenario)
    {
        var found = new Restriction[2 * railway.Sections.Count][];
        Array.Fill(found, []);
        foreach (var disruption in scenario.Disruptions.Where(d => d.End > d.Start && d.End > scenario.Now))
        {
            int start = disruption.Start.Seconds, end = disruption.End.Seconds;
            if (disruption is LineDisruption line)
            {
                var stretch = line.Sections(railway.Network);
                var restriction = line is SpeedRestriction slow
                    ? new Restriction(RestrictionKind.Speed, start, end) { ExtraSeconds = slow.ExtraSeconds }
                    : new Restriction(RestrictionKind.Blockade, start, end) { TracksLeft = ((Blockade)line).TracksLeft, Stretch = stretch };
                foreach (int section in stretch)
                {
                    Add(2 * section, restriction);
                    Add((2 * section) + 1, restriction);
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
}
