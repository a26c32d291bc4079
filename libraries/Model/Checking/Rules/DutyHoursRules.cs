using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>A duty asks nothing of a person who is not there, is not too long, and has its break.</summary>
internal sealed class DutyHoursRules(Day day, DutyDay duties, DutyFindings findings)
{
    private readonly CrewRules _rules = duties.Roster.Rules;

    public void Check(WorkedDuty duty)
    {
        CheckAbsence(duty);
        var allowance = duties.Roster.Allowances[duty.Index];
        int lastArrival = duty.LastArrival;
        int beyondOvertime = lastArrival - duty.Duty.End.Seconds - _rules.MostOvertime;
        int beyondLength = lastArrival - duty.Duty.Start.Seconds - allowance.LongestDuty;
        bool lacksBreak = !HasBreak(duty, allowance);

        // A taxi's time is worked out only when it matters, since that takes long for a station's first taxi.
        if ((beyondOvertime <= 0 && beyondLength <= 0 && !lacksBreak) || lastArrival <= HomeByTaxi(duty))
            return;
        string lasts = $"lasts from {duty.Duty.Start} to {Clock(lastArrival)}";
        if (beyondOvertime > 0)
        {
            string fault = $"{lasts}, but was to end at {duty.Duty.End}: that is {beyondOvertime} s too much overtime";
            findings.Add(RuleNames.Overtime, duty, fault);
        }

        if (beyondLength > 0)
            findings.Add(RuleNames.DutyLength, duty, $"{lasts}, which is {beyondLength} s longer than a duty may be");
        if (lacksBreak)
        {
            string fault = $"{lasts}, and has no break of {_rules.BreakTime} s at a break station"
                + $" with at most {allowance.LongestStretch} s on either side";
            findings.Add(RuleNames.Break, duty, fault);
        }
    }

    private void CheckAbsence(WorkedDuty duty)
    {
        if (duty.FirstFree == duty.Steps.Length || !duty.IsAbsentFor(duty.FirstFree))
            return;
        var step = duty.Steps[duty.FirstFree];
        string absence = duty.IsMissing ? "is missing" : $"is not there until {Clock(duty.AbsentUntil)}";
        string fault = $"has {findings.Journey(step)} at {Clock(step.Leaves)}, but its {duty.Duty.Role} {absence}";
        findings.Add(RuleNames.Absence, duty, fault, step);
    }

    private bool HasBreak(WorkedDuty duty, DutyAllowance allowance)
    {
        int latestStart = duty.Duty.Start.Seconds + allowance.LongestStretch;
        if (duty.LastArrival <= latestStart)
            return true;
        int earliestEnd = duty.LastArrival - allowance.LongestStretch;
        for (int index = 0; index < duty.Steps.Length; index++)
        {
            int starts = duty.ReadyFor(index);
            int ends = duty.Steps[index].Leaves;
            if (ends - starts >= _rules.BreakTime && starts <= latestStart && ends >= earliestEnd
                && allowance.MayRestAt(duty.Steps[index].From))
            {
                return true;
            }
        }

        return false;
    }

    private int HomeByTaxi(WorkedDuty duty)
    {
        var network = day.Railway.Network;
        var station = duty.FirstFree == 0 ? network.Find(duty.Duty.From, "from") : duty.Steps[duty.FirstFree - 1].To;
        int free = Math.Max(duty.ReadyFor(duty.FirstFree), Math.Max(day.Conditions.Now, duty.AbsentUntil));
        return duties.TaxiStep(duty.Index, station, network.Find(duty.Duty.To, "to"), free).Arrives;
    }
}
