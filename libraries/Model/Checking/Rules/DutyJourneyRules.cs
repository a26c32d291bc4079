using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>
/// One person can make the journeys of a duty: they follow on from the past and from each other, with time to change.
/// </summary>
internal sealed class DutyJourneyRules(Day day, DutyDay duties, DutyFindings findings)
{
    private readonly CrewRules _rules = duties.Roster.Rules;
    private readonly ChangeTimes _changeTimes = new(day, duties);

    /// <summary>Whether the duty has the real past and only legs that run. Other rules judge no other.</summary>
    public bool CheckSteps(WorkedDuty duty) => CheckParts(duty) && CheckPast(duty) && CheckLegsToCome(duty);

    public void Check(WorkedDuty duty)
    {
        var steps = duty.Steps;
        for (int index = duty.Past.Length; index < steps.Length; index++)
        {
            if (index > 0 && duty.Reliefs.Continues(steps[index - 1], steps[index]))
                continue;
            CheckGettingOff(duty, index);
            if (!CheckPlace(duty, index))
                continue;
            if (steps[index].IsTaxi)
                CheckTaxi(duty, index);
            else
                CheckGettingOn(duty, index);
        }

        CheckGettingOff(duty, steps.Length);
        CheckEnd(duty);
        if (!_rules.MayRide)
            CheckRides(duty);
    }

    private bool CheckParts(WorkedDuty duty)
    {
        if (duty.Misfit is not { } misfit)
            return true;
        var part = (duty.Listed?.Parts ?? duty.Duty.Parts)[misfit];
        var railway = day.Railway;
        string way = $"from {railway.NameOf(part.From)} to {railway.NameOf(part.To)}";
        string fault = part.Kind == DutyPartKind.Taxi ? $"has a taxi {way}, but one of those is no station"
            : railway.FindTrain(part.Train ?? "") is null ? $"has a train '{part.Train}' that is not in the timetable"
            : $"has train {railway.NameOfTrain(part.Train!)} {way}, which does not go that way";
        findings.Add(RuleNames.DutyPart, duty, fault);
        return false;
    }

    private bool CheckPast(WorkedDuty duty)
    {
        for (int index = 0; index < duty.Past.Length; index++)
        {
            var made = duty.Past[index];
            if (index < duty.Steps.Length && made.IsSameAs(duty.Steps[index])
                && (!made.IsTaxi || duty.Steps[index].Leaves == Math.Max(made.Leaves, duty.ReadyFor(index))))
            {
                continue;
            }

            string fault = $"must begin with what it has done, which includes {findings.Journey(made)}"
                + $" at {Clock(made.Leaves)}";
            findings.Add(RuleNames.DutyPast, duty, fault, made);
            return false;
        }

        return true;
    }

    private bool CheckLegsToCome(WorkedDuty duty)
    {
        foreach (ref readonly var step in duty.Steps.AsSpan(duty.Past.Length))
        {
            if (!step.Runs)
            {
                findings.Add(RuleNames.DutyPart, duty, $"has {findings.Journey(step)}, which does not run", step);
                return false;
            }

            if (step.IsTaxi ? step.Leaves < day.Conditions.Now : day.Conditions.HasLeft(step.Leg))
            {
                string fault = $"cannot still take {findings.Journey(step)} at {Clock(step.Leaves)}: that is past";
                findings.Add(RuleNames.DutyPast, duty, fault, step);
                return false;
            }
        }

        return true;
    }

    private bool CheckPlace(WorkedDuty duty, int index)
    {
        var step = duty.Steps[index];
        var station = index == 0 ? day.Railway.Network.Find(duty.Duty.From, "from") : duty.Steps[index - 1].To;
        if (station == step.From)
            return true;
        string fault = $"is at {findings.Station(station)}, so it cannot take {findings.Journey(step)}"
            + $" at {Clock(step.Leaves)}";
        findings.Add(RuleNames.DutyPlace, duty, fault, step);
        return false;
    }

    private void CheckEnd(WorkedDuty duty)
    {
        string end = duty.Steps is [.., var last] ? day.Railway.Stations[last.To].Id : duty.Duty.From;
        if (end == duty.Duty.To || duty.IsMissing)
            return;
        string fault = $"ends at {day.Railway.NameOf(end)}, but must end at {day.Railway.NameOf(duty.Duty.To)}";
        findings.Add(RuleNames.DutyPlace, duty, fault);
    }

    private void CheckGettingOff(WorkedDuty duty, int next)
    {
        if (next == 0 || duty.Steps[next - 1] is var step && !duty.Reliefs.MustStayOn(step))
            return;
        string fault = step.Kind == DutyPartKind.Work
            ? $"hands over {findings.Vehicle(step)} at {findings.Station(step.To)}, which is no place of relief for it"
            : $"gets off {findings.Vehicle(step)} at {findings.Station(step.To)}, where it does not stop";
        findings.Add(RuleNames.Relief, duty, fault, step);
    }

    private void CheckGettingOn(WorkedDuty duty, int index)
    {
        var step = duty.Steps[index];
        if (!duty.Reliefs.MayGetOn(step))
        {
            string place = $"{findings.Vehicle(step)} at {findings.Station(step.From)}";
            string fault = step.Kind == DutyPartKind.Work
                ? $"takes over {place}, which is no place of relief for it"
                : $"gets on {place}, where it does not stop";
            findings.Add(RuleNames.Relief, duty, fault, step);
        }

        if (index > 0)
        {
            CheckChange(duty, duty.Steps[index - 1], step);
        }
        else if (step.Leaves < duty.Duty.Start.Seconds)
        {
            string fault = $"signs on at {duty.Duty.Start}, after {findings.Journey(step)} at {Clock(step.Leaves)}";
            findings.Add(RuleNames.SignOn, duty, fault, step);
        }
    }

    private void CheckChange(WorkedDuty duty, TimedStep from, TimedStep to)
    {
        int seconds = to.Leaves - from.Arrives;
        if (seconds >= _rules.ChangeTime)
            return;
        int needed = _changeTimes.Between(duty.Index, from, to);
        if (seconds >= needed)
            return;
        string fault = $"reaches {findings.Station(to.From)} by {findings.Vehicle(from)} at {Clock(from.Arrives)},"
            + $" which is {needed - seconds} s too late to change to {findings.Vehicle(to)} at {Clock(to.Leaves)}";
        findings.Add(RuleNames.ChangeTime, duty, fault, from, to);
    }

    private void CheckTaxi(WorkedDuty duty, int index)
    {
        var taxi = duty.Steps[index];
        bool isLast = index == duty.Steps.Length - 1;
        if (_rules.MayTakeTaxi || isLast || duties.PlannedTaxi(duty.Index, taxi.From, taxi.To) is not null)
            return;
        string fault = $"takes {findings.Journey(taxi)} to {findings.Station(taxi.To)},"
            + " but the rules allow one only to end a duty";
        findings.Add(RuleNames.Taxi, duty, fault);
    }

    private void CheckRides(WorkedDuty duty)
    {
        var planned = duties.Planned(duty.Index).Steps;
        foreach (var step in duty.Steps.AsSpan(duty.FirstFree))
        {
            if (step.Kind != DutyPartKind.Ride || Array.Exists(planned, own => own.Leg == step.Leg))
                continue;
            string fault = $"rides on {findings.Journey(step)}, but the rules allow no ride that is not planned";
            findings.Add(RuleNames.Ride, duty, fault, step);
            return;
        }
    }
}
