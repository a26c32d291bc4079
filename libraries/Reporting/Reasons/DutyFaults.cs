using System.Collections.Concurrent;
using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>What keeps a duty from being worked as planned. Its words name neither the duty nor its person.</summary>
/// <param name="Brief">Goes on from the duty's name, as in "whose driver is missing".</param>
internal sealed record DutyFault(string Text, string Brief)
{
    /// <summary>What began it, if that is not the delay of a train.</summary>
    public string? Origin { get; init; }

    /// <summary>The late event that it is owing to, or -1.</summary>
    public int LateEvent { get; init; } = -1;
}

/// <summary>Follows a planned duty over a plan's trains, to the first thing that its person could not do.</summary>
internal sealed class DutyFaults(Day day, Obstacles obstacles)
{
    private readonly ConcurrentDictionary<int, DutyFault?> _known = [];

    private Roster Roster => day.Scenario.Crews!;

    /// <summary>It is null if the duty could be worked as planned.</summary>
    public DutyFault? Of(CrewDuty duty) =>
        _known.GetOrAdd(duty.Index, _ => Absence(duty) ?? OnTheWay(duty) ?? PastALimit(duty));

    private DutyFault? Absence(CrewDuty duty)
    {
        string role = duty.Duty.Role;
        if (duty.IsMissing)
            return new($"its {role} is missing", $"whose {role} is missing") { Origin = $"a {role} being missing" };
        if (duty.LateUntil is not { } until)
            return null;
        var missed = duty.Planned.Steps.Where(step => step.Runs && step.Leaves < until);
        return missed.Any(step => !duty.HasBegun(step) || duty.GivenUp.Contains(step))
            ? new($"its {role} is late, until {day.Clock.Minute(until)}", $"whose {role} is late")
            {
                Origin = $"a {role} being late",
            }
            : null;
    }

    // What the person has done as planned is past, whatever the rules say of it.
    private DutyFault? OnTheWay(CrewDuty duty)
    {
        var steps = duty.Planned.Steps;
        int done = steps.Zip(duty.Steps)
            .TakeWhile(pair => pair.First.IsSameAs(pair.Second) && duty.HasBegun(pair.First)).Count();
        for (int place = done; place < steps.Length; place++)
        {
            var step = steps[place];
            if (step.IsTaxi)
                continue;
            if (!step.Runs)
                return day.IsReplaced(step.Leg) ? MissedStation(duty, step) : Cut(step);
            if (step.Kind == DutyPartKind.Work && day.Rows[step.Leg].IsDiversion
                && !Roster.Allowances[duty.Index].KnowsSection(day.Rows[step.Leg].Section))
            {
                return Diverted(step.Leg, $"which its {duty.Duty.Role} does not know");
            }

            if (place > 0 && MissedChange(duty, place) is { } missed)
                return missed;
        }

        return null;
    }

    private DutyFault Cut(TimedStep step)
    {
        var leg = step.Leg;
        string riding = step.Kind == DutyPartKind.Ride ? ", on which it was to ride," : "";
        var (from, to) = day.CutAround(leg);
        string cut = $"{day.NumberAt(leg)}{riding} is cancelled from {day.NameAt(from)} to {day.NameAt(to)}";
        var place = obstacles.Over(from, to);
        return new(place is null ? cut : $"{cut}: {obstacles.Until(place)}", "whose own train is cancelled")
        {
            Origin = (place ?? obstacles.Cutting(day.OwnTrain(leg)))?.Name,
        };
    }

    private DutyFault Diverted(CallIndex row, string consequence) => new(
        $"{day.NumberAt(row)} is diverted{day.ByWayOfDiversion(row)}, {consequence}", "whose own train is diverted")
    {
        Origin = obstacles.Cutting(day.OwnTrain(row))?.Name,
    };

    private DutyFault MissedStation(CrewDuty duty, TimedStep step)
    {
        var journey = DutyEntry.Of(duty.Planned.Steps, day).Find(entry => entry.Steps.Contains(step))!;
        bool boards = day.Leaves(day.DepartureRow(journey.Leg));
        return Diverted(
            step.Leg,
            $"and misses {day.Railway.Stations[boards ? journey.To : journey.From].Name},"
                + $" where its {duty.Duty.Role} was to get {(boards ? "off" : "on")}");
    }

    private DutyFault? MissedChange(CrewDuty duty, int place)
    {
        var before = duty.Planned.Steps[place - 1];
        var step = duty.Planned.Steps[place];
        int lacking = before.Arrives + duty.TimeToChange(before, step) - step.Leaves;
        var late = duty.Planned.Steps.Take(place).LastOrDefault(earlier => !earlier.IsTaxi, before);
        if (lacking <= 0 || before.To != step.From || late.IsTaxi)
            return null;
        return new(
            $"{Lateness(late)}, so it would miss the change to {day.NumberAt(step.Leg)}"
                + $"{(before.IsTaxi ? $" at {day.NameAt(step.Leg)}" : "")} by {Duration(lacking)}",
            "which would miss a change")
        {
            LateEvent = Events.Arrival(late.Leg.Next),
        };
    }

    private DutyFault? PastALimit(CrewDuty duty)
    {
        var steps = duty.Planned.Steps;
        var legs = Array.FindAll(steps, step => !step.IsTaxi);
        if (legs is [] || !Array.TrueForAll(legs, step => step.Runs))
            return null;
        var allowance = Roster.Allowances[duty.Index];
        int start = duty.Duty.Start.Seconds;
        int end = steps[^1].Arrives;
        int overtime = end - duty.Duty.End.Seconds;
        if (overtime > Roster.Rules.MostOvertime)
        {
            return Limit(
                legs[^1], $"end {Duration(overtime)} late, and {Duration(Roster.Rules.MostOvertime)} is the most");
        }

        if (end - start > allowance.LongestDuty)
            return Limit(legs[^1], $"last {Duration(end - start)}, and {Duration(allowance.LongestDuty)} is the most");
        int stretch = duty.BreakIn(steps)?.Stretch ?? end - start;

        // A break is lost by coming late to it. Otherwise it is the end of the duty that has moved away from it.
        var pause = duty.PlannedBreak;
        var late = legs.FirstOrDefault(
            step => day.OwnRow(step.Leg.Next) == pause && day.LateIn(step.Leg.Next) > 0, legs[^1]);
        return stretch > allowance.LongestStretch ? Limit(late, $"go {Duration(stretch)} without a break")
            : overtime > 0 && duty.Overtime < overtime ? Limit(legs[^1], $"end {Duration(overtime)} late")
            : null;
    }

    private DutyFault Limit(TimedStep late, string breach) =>
        new($"{Lateness(late)}, so as planned it would {breach}", $"which would otherwise {breach}")
        {
            LateEvent = Events.Arrival(late.Leg.Next),
        };

    private string Lateness(TimedStep step)
    {
        var row = step.Leg.Next;
        string verb = day.Conditions.HasArrived(row) ? "reached" : "reaches";
        string when = day.LateIn(row) > 0 ? $"{Duration(day.LateIn(row))} late" : $"at {day.Clock.At(step.Arrives)}";
        return $"{day.NumberAt(row)} {verb} {day.NameAt(row)} {when}";
    }
}
