namespace RailOps.Model;

/// <summary>A plan keeps every cancellation, turn and shunt that is made or under way, and every pin.</summary>
internal static class CommitmentRules
{
    public static void Check(Day day, Findings findings)
    {
        foreach (var decision in day.Scenario.Committed)
        {
            if (!day.Holds(decision))
                Report(day.Railway, findings, decision);
        }

        foreach (var pin in day.Scenario.Pins.Where(pin => !day.Keeps(pin)))
            findings.Add(RuleNames.Pin, $"the plan breaks the pin that {pin.Describe(day.Railway)}", pin.Trains);
    }

    private static void Report(Railway railway, Findings findings, Decision decision)
    {
        (string What, string[] Trains) dropped = decision switch
        {
            Cancellation cut => ($"cancellation of train {cut.Train} from {Name(cut.From)} to {Name(cut.To)}", [cut.Train]),
            Turn turn => ($"turn of train {turn.From} into {turn.To} at {Name(turn.Station)}", [turn.From, turn.To]),
            Shunt shunt => ($"{Action(shunt.Direction)} for train {shunt.Train} at {Name(shunt.Station)}", [shunt.Train]),
            UntrackedUnit unit =>
                ($"{(unit.Event == EventKind.Arrival ? "end" : "start")} of train {unit.Train} at {Name(unit.Station)}", [unit.Train]),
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
