namespace RailOps.Model;

/// <summary>Holds every duty and every role to the rules for crews, and prices what the plan asks of them.</summary>
internal static class CrewCheck
{
    /// <summary>The result is null unless the scenario has crews.</summary>
    public static CrewVerdict? Check(Day day, ViolationList findings)
    {
        if (day.Scenario.Crews is not { } roster)
            return null;
        var duties = new DutyDay(day);
        var listed = ListedDuties(day, roster, findings);
        var absences = day.Scenario.CrewAbsences.ToLookup(absence => absence.Duty);
        var ofDuties = new DutyFindings(day, findings);
        var journeys = new DutyJourneyRules(day, duties, ofDuties);
        var hours = new DutyHoursRules(day, duties, ofDuties);
        var pins = new CrewPinRules(day, duties, ofDuties);
        List<WorkedDuty> worked = new(roster.Duties.Count);
        HashSet<CallIndex> uncovered = [];
        foreach (string role in roster.Roles)
        {
            var reliefs = new ReliefPlaces(day, duties, roster.Staffing[role]);
            var cover = new CrewCoverRules(day, duties, role, findings);
            foreach (int index in roster.Staffing[role].Duties)
            {
                var duty = new WorkedDuty(index, listed[index], duties, reliefs, absences[roster.Duties[index].Id]);
                worked.Add(duty);
                cover.Add(duty);
                if (!journeys.CheckSteps(duty))
                    continue;
                journeys.Check(duty);
                hours.Check(duty);
                pins.Check(duty);
            }

            uncovered.UnionWith(cover.Check(reliefs));
        }

        return Price(worked, day, duties) with { UncoveredLegs = uncovered.Count };
    }

    // The result has the plan's entry for each duty of the roster, or null.
    private static ChangedDuty?[] ListedDuties(Day day, Roster roster, ViolationList findings)
    {
        var listed = new ChangedDuty?[roster.Duties.Count];
        foreach (var changed in day.Duties)
        {
            if (!roster.TryFind(changed.Duty, out int duty))
                findings.Add(RuleNames.Duty, $"the plan changes a duty '{changed.Duty}', but there is no such duty");
            else if (listed[duty] is not null)
                findings.Add(RuleNames.Duty, $"duty {changed.Duty} is listed twice");
            else
                listed[duty] = changed;
        }

        return listed;
    }

    private static CrewVerdict Price(List<WorkedDuty> worked, Day day, DutyDay duties)
    {
        var changed = worked.FindAll(duty => duty.Listed is not null);
        var taxis = changed.SelectMany(duty => duty.Steps
            .Where(step => step.IsTaxi && duties.PlannedTaxi(duty.Index, step.From, step.To) is null)).ToList();
        long overtime = worked.Sum(duty => Math.Max(0L, duty.LastArrival - duty.Duty.End.Seconds));
        var costs = duties.Roster.Rules.Costs;
        return new CrewVerdict
        {
            ChangedDuties = changed.Count,
            Taxis = taxis.Count,
            Overtime = overtime,
            Cost = (costs.ChangedDuty * changed.Count)
                + (costs.NewLeg * changed.Sum(duty => NewLegs(duty, duties)))
                + (costs.NewPart * changed.Sum(duty => NewParts(duty, day, duties)))
                + taxis.Sum(taxi => costs.Taxi + (costs.TaxiSecond * (taxi.Arrives - taxi.Leaves)))
                + (costs.Overtime * overtime),
        };
    }

    private static int NewLegs(WorkedDuty duty, DutyDay duties)
    {
        var planned = duties.Planned(duty.Index).Steps.Select(step => step.Leg).ToHashSet();
        return duty.Steps.Count(step => !step.IsTaxi && !planned.Contains(step.Leg));
    }

    private static int NewParts(WorkedDuty duty, Day day, DutyDay duties)
    {
        var planned = duties.Planned(duty.Index).Steps.Select(step => (step.Leg, step.Kind)).ToHashSet();
        return duty.Steps.Where((step, place) => !step.IsTaxi && (place == 0 || !LeadsOn(duty.Steps[place - 1], step)))
            .Count(step => !planned.Contains((step.Leg, step.Kind)));

        bool LeadsOn(TimedStep before, TimedStep step) => before.Kind == step.Kind
            && day.PortionsOf(before.Leg).Select(duties.LegAfter).Intersect(day.PortionsOf(step.Leg)).Any();
    }
}
