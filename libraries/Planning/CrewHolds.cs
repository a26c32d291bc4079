using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;

namespace RailOps.Planning;

/// <summary>
/// Tells how long a plan's trains must still wait for their crews. A hold shrinks once the people of its leg could be
/// there sooner, and lapses when they are in time. If they are later than that after all, the step holds it anew.
/// </summary>
/// <param name="plan">The one whose holds these are, on the situation's day.</param>
public sealed class CrewHolds(Situation situation, Plan plan)
{
    /// <summary>A train is not brought forward for fewer seconds than this.</summary>
    private const int Slight = 30;

    private readonly OperatingDay _day = situation.Day;

    private Day Planned => field ??=
        Day.Of(_day.Railway, new Scenario(default) { Crews = _day.Roster, DutiesInForce = plan.Duties }, plan);

    private DutyDay Duties => field ??= new(Planned);

    private ChangeTimes ChangeTimes => field ??= new(Planned, Duties);

    private ILookup<CallIndex, int> ChangedDutiesOn => field ??= (
        from changed in plan.Duties
        let duty = Duties.Roster.TryFind(changed.Duty, out int found) ? found : -1
        from step in Duties.InForce(duty).Steps
        select (step.Leg, Duty: duty)).ToLookup(one => one.Leg, one => one.Duty);

    /// <summary>
    /// The holds that keep the notice of people whose new trains wait for them. A hold for the crew would not, since it
    /// lapses once they could be there.
    /// </summary>
    public static IEnumerable<Hold> ForNotice(Request request, Conclusion conclusion, Railway railway)
    {
        var scenario = request.Scenario;
        var newTrains = conclusion.Plan.Duties
            .SelectMany(changed => Worked(changed.Parts).Except(Worked(InForce(changed.Duty)))).ToHashSet();
        int noticeEnds = scenario.Now.Seconds + (request.Stability?.TurnNotice ?? 0);
        return from hold in conclusion.Holds
               let train = railway.Trains[railway.Timetable.Original(railway.Timetable.Rows[hold.Row].Train)]
               where hold.Cause == Constraint.Crew && newTrains.Contains(train.Id)
               select hold with { Cause = Constraint.Notice, Until = Math.Min(hold.Until, noticeEnds) };

        IEnumerable<DutyPart> InForce(string duty) =>
            scenario.DutiesInForce.FirstOrDefault(changed => changed.Duty == duty)?.Parts
                ?? scenario.Crews?.FindDuty(duty)?.Parts ?? [];

        static IEnumerable<string?> Worked(IEnumerable<DutyPart> parts) =>
            parts.Where(part => part.Kind == DutyPartKind.Work).Select(part => part.Train);
    }

    /// <summary>What is left of a hold, or null if it has lapsed. Only one for a crew may change.</summary>
    public Hold? RestOf(Hold hold)
    {
        // No step plans the crews of the day before, so none would hold their trains anew.
        if (hold.Cause != Constraint.Crew || _day.IsCarried(_day.Rows[hold.Row].Train))
            return hold;
        if (_day.Roster is not { } roster)
            return null;
        var leg = Duties.LeadOf(hold.Row);
        var timetabled = _day.Railway.Timetable.Original(leg);
        var planned = roster.Roles.Select(role => roster.Staffing[role].PlannedDutyOn(timetabled)).OfType<int>();
        int ready = ChangedDutiesOn[leg].Concat(planned).Select(duty => ReadyFor(duty, leg)).DefaultIfEmpty().Max();
        if (ready + Slight > hold.Until)
            return hold;
        return ready > Math.Max(_day.Rows[timetabled].Departure, situation.Scenario.Now.Seconds)
            ? hold with { Until = ready }
            : null;
    }

    // By this time the person can leave on the leg. It is 0 if they are not to work it.
    private int ReadyFor(int duty, CallIndex leg)
    {
        var planned = Duties.Roster.Duties[duty];
        var absence = situation.Scenario.CrewAbsences.FirstOrDefault(one => one.Duty == planned.Id);
        var steps = Duties.InForce(duty).Steps;
        int place = Array.FindIndex(steps, step => step.Leg == leg && step.Kind == DutyPartKind.Work);
        if (place < 0 || absence is { Until: null })
            return 0;
        int there = place == 0
            ? planned.Start.Seconds
            : steps[place - 1].Arrives + ChangeTimes.Between(duty, steps[place - 1], steps[place]);
        return Math.Max(there, absence?.Until?.Seconds ?? 0);
    }
}
