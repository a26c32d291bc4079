using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>The past stands, nothing is early, and a train stands long enough at each call.</summary>
internal static class TimeRules
{
    public static void Check(Day day, ViolationList findings)
    {
        var conditions = day.Conditions;
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            if (conditions.HasArrived(row))
                CheckPast(day, findings, row, EventKind.Arrival);
            else if (day.Arrives(row) && day.Arrival[row] < Math.Max(conditions.Now, conditions.EarliestArrival(row)))
                ReportEarly(day, findings, row, "arrives at", day.Arrival[row], conditions.EarliestArrival(row));

            if (conditions.HasLeft(row))
            {
                CheckPast(day, findings, row, EventKind.Departure);
            }
            else if (day.Leaves(row)
                && day.Departure[row] < Math.Max(conditions.Now, conditions.EarliestDeparture(row)))
            {
                ReportEarly(day, findings, row, "leaves", day.Departure[row], conditions.EarliestDeparture(row));
            }

            if (day.Skip[row])
                CheckSkip(day, findings, row);
            if (day.Arrives(row) && day.Leaves(row) && !conditions.WasSeenLeaving(row))
                CheckDwell(day, findings, row);
        }

        foreach (var row in day.AddedStops)
        {
            if (!day.Rows[row].Call.Passes || day.Rows[row].IsOptional || !RunsThrough(day, row))
            {
                findings.Add(
                    RuleNames.Dwell, row, $"cannot add a stop at {findings.Station(row)}: it does not pass there");
            }
        }
    }

    private static void CheckPast(Day day, ViolationList findings, CallIndex row, EventKind kind)
    {
        ref readonly var planned = ref day.Rows[row];
        var actual = day.Conditions.Observed is { } observed
            ? observed[row]
            : new RecordedCall(day.Railway.Timetable.Columns.Platform[row], planned.Track)
            {
                Arrival = planned.Arrival,
                Departure = planned.Departure,
            };
        bool kept = kind == EventKind.Arrival
            ? day.Arrival[row] == actual.Arrival
            : day.Departure[row] == actual.Departure && day.Track[row] == actual.Track;
        if (!kept || day.Platform[row] != actual.Platform)
            ReportPast(day, findings, row, kind, actual);
    }

    private static void ReportPast(Day day, ViolationList findings, CallIndex row, EventKind kind, RecordedCall actual)
    {
        var (verb, time, was) = kind == EventKind.Arrival
            ? ("arrived at", day.Arrival[row], actual.Arrival)
            : ("left", day.Departure[row], actual.Departure);
        string change = time == Day.NoTime ? "cancels that leg"
            : time != was ? $"has {Clock(time)}"
            : day.Platform[row] != actual.Platform
                ? $"has platform {day.Platform[row] ?? "none"} for {actual.Platform ?? "none"}"
            : $"has track {day.Track[row]} for {actual.Track}";
        findings.Add(
            RuleNames.Past, row, $"already {verb} {findings.Station(row)} at {Clock(was)}, but the plan {change}");
    }

    private static void ReportEarly(Day day, ViolationList findings, CallIndex row, string verb, int time, int due)
    {
        int now = day.Conditions.Now;
        string bound = now > due
            ? $"{now - time} s before now, {Clock(now)}"
            : $"{due - time} s before its earliest time, {Clock(due)}";
        findings.Add(RuleNames.Early, row, $"{verb} {findings.Station(row)} at {Clock(time)}, {bound}");
    }

    private static bool RunsThrough(Day day, CallIndex row) =>
        (day.Arrives(row) && day.Leaves(row)) || day.OtherHalf(row).Exists;

    private static void CheckSkip(Day day, ViolationList findings, CallIndex row)
    {
        bool allowed = day.PriceOfSkipping(row) is not null || day.Conditions.IsSkipCommitted(row);
        string? cause = !allowed ? "the policy has no price for a skipped stop"
            : day.Rows[row].Call.Passes ? "it was not to stop there"
            : !RunsThrough(day, row) ? "it does not run through there"
            : day.Conditions.HasArrived(row) ? "it has already arrived"
            : day.Conditions.HasLongerDwell(row) ? "a delay keeps it standing there"
            : null;
        if (cause is not null)
            findings.Add(RuleNames.Dwell, row, $"may not skip {findings.Station(row)}: {cause}");
    }

    private static void CheckDwell(Day day, ViolationList findings, CallIndex row)
    {
        int dwell = day.Departure[row] - day.Arrival[row];
        int least = day.LeastDwell(row);
        if (dwell < least)
            Report();

        void Report() => findings.Add(
            RuleNames.Dwell,
            row,
            $"stands {dwell} s at {findings.Station(row)} from {Clock(day.Arrival[row])},"
                + $" {least - dwell} s short of {least} s");
    }
}
