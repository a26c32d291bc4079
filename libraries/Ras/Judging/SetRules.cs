namespace RailOps.Ras;

/// <summary>The rules for the duties of train sets.</summary>
internal static class SetRules
{
    /// <summary>The quick one is at the node whose westbound arrivals are measured, which is Paddington.</summary>
    private const int ChangeOfEnds = 420, Onward = 60, QuickOnward = 30;

    public static int TurnTime(MatchedRun before, MatchedRun after) =>
        before.Course.Direction != after.Course.Direction ? ChangeOfEnds
        : after.CallAt(0).Node.Measured == Direction.West ? QuickOnward
        : Onward;

    public static void Check(JudgedDay day, Rules rules)
    {
        foreach (var journey in day.Journeys)
        {
            if (journey.Set is null)
                day.Break("duty", $"{journey.Course.Id} is in no duty");
            if (journey.Next is not { } next)
                continue;
            int has = next.Visits[0].Departure - journey.Visits[^1].Arrival;
            int needs = TurnTime(journey, next);
            if (has < needs && !(journey.Course.IsOver && next.Course.HasLeft))
            {
                day.Break(
                    "turning",
                    $"{journey.Set} has {has} s between {journey.Course.Id} and {next.Course.Id}, and needs {needs}");
            }

            var from = journey.Course.EndAt(journey.Last);
            var to = next.Course.StartAt(next.First);
            if (rules == Rules.Strict && from != to
                && journey.CallAt(journey.Visits.Length - 1).Node != next.CallAt(0).Node)
            {
                day.Break(
                    "continuity",
                    $"{journey.Set} ends {journey.Course.Id} at {from.Code}, but starts {next.Course.Id} at {to.Code}");
            }
        }

        foreach (var (id, journeys) in day.Duties.Where(duty => rules == Rules.Strict && duty.Journeys is not []))
        {
            if (journeys[0].Course.StartAt(journeys[0].First) is { IsDepot: false } start)
                day.Break("continuity", $"{id} starts its day at {start.Code}, which is no depot");
        }

        if (rules == Rules.Strict && day.Duties.Count > day.Incident.Fleet)
            day.Break("fleet", $"there are {day.Duties.Count} duties for {day.Incident.Fleet} sets");
    }
}
