namespace RailOps.Model;

/// <summary>A plan keeps every decision that is committed, and every pin.</summary>
internal static class CommitmentRules
{
    public static void Check(Day day, ViolationList findings)
    {
        foreach (var decision in day.Scenario.Committed)
        {
            if (!day.Holds(decision) && !(decision is SkippedStop stop && HasLapsed(day, stop)))
                Report(day.Railway, findings, decision);
        }

        foreach (var pin in day.Scenario.Pins.Where(pin => !day.Keeps(pin)))
            findings.Add(RuleNames.Pin, $"the plan breaks the pin that {pin.Describe(day.Railway)}", pin.Trains);
    }

    private static bool HasLapsed(Day day, SkippedStop stop) =>
        day.Railway.Timetable.FindRow(stop.Train, stop.Station) is var row
        && (!day.Arrives(row) || !day.Leaves(row) || day.Rows[row].Call.Passes
            || day.Conditions.HasArrived(row) || day.Conditions.HasLongerDwell(row));

    private static void Report(Railway railway, ViolationList findings, Decision decision)
    {
        (string What, string[] Trains) dropped = decision switch
        {
            Cancellation cut =>
                ($"cancellation of train {cut.Train} from {Name(cut.From)} to {Name(cut.To)}", [cut.Train]),
            Turn turn => ($"turn of train {turn.From} into {turn.To} at {Name(turn.Station)}", [turn.From, turn.To]),
            Shunt shunt =>
                ($"{Action(shunt.Direction)} for train {shunt.Train} at {Name(shunt.Station)}", [shunt.Train]),
            UntrackedUnit unit =>
                ($"{(unit.Event == EventKind.Arrival ? "end" : "start")} of train {unit.Train} at {Name(unit.Station)}",
                    [unit.Train]),
            SkippedStop stop => ($"skipping of {Name(stop.Station)} by train {stop.Train}", [stop.Train]),
            _ => throw new ArgumentOutOfRangeException(nameof(decision)),
        };
        findings.Add(RuleNames.Committed, $"the plan drops the committed {dropped.What}", dropped.Trains);

        string Name(string station) => railway.NameOf(station);
    }

    private static string Action(ShuntDirection direction) => direction switch
    {
        ShuntDirection.ToYard => "shunt to the yard",
        ShuntDirection.FromYard => "shunt from the yard",
        _ => "stabling",
    };
}
