using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>
/// Where a blockade leaves one track, opposing trains do not meet at a station that has no crossover.
/// </summary>
internal static class MeetingRules
{
    public static void Check(Day day, ViolationList findings)
    {
        if (day.Railway.Stations.All(station => station.Crossover))
            return;
        foreach (var blockade in day.Scenario.Disruptions.Select(disruption => disruption.Closure(day.Railway))
            .OfType<Blockade>())
        {
            var stretch = blockade.Sections(day.Railway.Network);
            var calls = CallIndex.Range(0, day.Rows.Length)
                .Where(row => ComesOnRemainingTrack(day, row, blockade, stretch));
            foreach (var station in calls.GroupBy(row => day.Rows[row].Station))
                CheckStation(day, findings, blockade, [.. station.OrderBy(row => day.Arrival[row])]);
        }
    }

    private static bool ComesOnRemainingTrack(Day day, CallIndex row, Blockade blockade, HashSet<SectionIndex> stretch)
    {
        return day.Arrives(row) && day.Leaves(row) && !day.StationOf(row).Crossover && !day.Conditions.HasArrived(row)
            && Shares(row.Previous);

        bool Shares(CallIndex leg) => stretch.Contains(day.Rows[leg].Section)
            && day.Railway.Sections[day.Rows[leg].Section].Tracks is > 1 and int tracks
            && Enumerable.Range(1, tracks).Where(track => !blockade.Closes(track)).SequenceEqual([day.Track[leg]]);
    }

    private static void CheckStation(Day day, ViolationList findings, Blockade blockade, CallIndex[] calls)
    {
        foreach (var (index, first) in calls.Index())
        {
            foreach (var second in calls.Skip(index + 1)
                .TakeWhile(row => day.Arrival[row] < day.Departure[first] && !findings.HasPlenty))
            {
                if (day.Rows[first.Previous].Section == day.Rows[second.Previous].Section
                    || !(SetsOutDuring(first) || SetsOutDuring(second)))
                {
                    continue;
                }

                findings.Add(
                    RuleNames.Meeting,
                    $"trains {findings.Train(first)} and {findings.Train(second)} meet at {findings.Station(first)} at "
                        + $"{Clock(day.Arrival[second])}, but one track is left and there is no crossover",
                    findings.Train(first),
                    findings.Train(second));
            }
        }

        bool SetsOutDuring(CallIndex row) =>
            day.Departure[row.Previous] >= blockade.Start.Seconds && day.Departure[row.Previous] < blockade.End.Seconds;
    }
}
