namespace RailOps.Model;

/// <summary>
/// Portions that run as one train share their platforms, and a train fits the platform that it is sent to.
/// </summary>
internal static class FormationRules
{
    public static void Check(Day day, ViolationList findings)
    {
        var timetable = day.Railway.Timetable;
        foreach (var leg in timetable.Formations.Legs)
        {
            foreach (var other in timetable.Formations.Of(leg)
                .Where(other => other < leg && day.RunTogether(leg, other)))
            {
                if (!day.Conditions.HasLeft(leg))
                    CheckPlatform(day, findings, leg, other);
                if (!day.Conditions.HasArrived(leg.Next) && !day.RunTogether(leg.Next, other.Next))
                    CheckPlatform(day, findings, leg.Next, other.Next);
            }
        }

        for (var train = TrainIndex.First; train < day.Listed.Length; train++)
        {
            if (!day.Listed[train] || !HasLength(timetable, timetable.Original(train)))
                continue;
            foreach (var row in timetable.CallsOf(train).Where(row => MustFit(day, row)))
                CheckLength(day, findings, row);
        }
    }

    private static bool HasLength(Timetable timetable, TrainIndex train) =>
        timetable.Trains[train].Length is not null || !timetable.Formations.IsEmpty;

    // The railway vouches for the timetable's own use of a platform.
    private static bool MustFit(Day day, CallIndex row) => (day.ChangesPlatform(row) || day.AddedStops.Contains(row))
        && !day.Rows[row].IsNewCall && !day.Conditions.HasArrived(row) && !day.Conditions.HasLeft(row);

    private static void CheckPlatform(Day day, ViolationList findings, CallIndex row, CallIndex other)
    {
        if (day.Rows[row].PlatformIndex < 0 || day.Platform[row] == day.Platform[other])
            return;
        findings.Add(
            RuleNames.Platform,
            $"trains {findings.Train(other)} and {findings.Train(row)} are coupled at {findings.Station(row)},"
                + $" but have platforms {day.Platform[other]} and {day.Platform[row]}",
            findings.Train(other),
            findings.Train(row));
    }

    private static void CheckLength(Day day, ViolationList findings, CallIndex row)
    {
        int length = Math.Max(
            day.Arrives(row) ? LengthOn(day, row.Previous) : 0, day.Leaves(row) ? LengthOn(day, row) : 0);
        if (day.StationOf(row).Platforms.FirstOrDefault(one => one.Id == day.Platform[row]) is { } platform
            && length > platform.Length)
        {
            findings.Add(
                RuleNames.Platform,
                row,
                $"is {length} m long, but platform {platform.Id} at {findings.Station(row)} has {platform.Length} m");
        }
    }

    private static int LengthOn(Day day, CallIndex leg)
    {
        var timetable = day.Railway.Timetable;
        return day.PortionsOf(leg)
            .Sum(portion => timetable.Trains[timetable.Original(day.Rows[portion].Train)].Length ?? 0);
    }
}
