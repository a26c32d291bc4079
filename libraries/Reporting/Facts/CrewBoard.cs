using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Who does what under a plan. It is empty for a day without crews.</summary>
public sealed class CrewBoard(Day day)
{
    private readonly Roster? _roster = day.Scenario.Crews;
    private readonly CrewDuty?[] _duties = new CrewDuty?[day.Scenario.Crews?.Duties.Count ?? 0];

    /// <summary>Every duty, in the order of the roster.</summary>
    public IEnumerable<CrewDuty> All => Enumerable.Range(0, _duties.Length).Select(At);

    /// <summary>The changes to duties, the soonest first, with those that are over.</summary>
    public IReadOnlyList<DutyChange> Changes => field ??=
    [
        .. Listed.Keys.Select(Find).OfType<CrewDuty>().Select(duty => new DutyChange(duty, day))
            .OrderBy(change => change.Time).ThenBy(change => change.Worked.Index),
    ];

    private DutyDay Reader => field ??= new DutyDay(day);

    private Dictionary<string, ChangedDuty> Listed =>
        field ??= day.Duties.DistinctBy(duty => duty.Duty).ToDictionary(duty => duty.Duty);

    private ILookup<CallIndex, CrewDuty> Workers => field ??= All
        .SelectMany(duty => duty.Steps.Where(step => step.Kind == DutyPartKind.Work), (duty, step) => (duty, step.Leg))
        .ToLookup(work => work.Leg, work => work.duty);

    public CrewDuty? Find(string id) => _roster is not null && _roster.TryFind(id, out int duty) ? At(duty) : null;

    /// <summary>The duties that work a leg, in any role.</summary>
    public IEnumerable<CrewDuty> WorkersOf(CallIndex leg) => _roster is null ? [] : Workers[Reader.LeadOf(leg)];

    /// <summary>The duty that was planned to work a leg in a role, or the legs that its diversion replaces.</summary>
    public CrewDuty? PlannedOn(CallIndex leg, string role)
    {
        var timetabled = day.Rows[leg].IsDiversion ? day.Railway.Timetable.ReplacedBy(day.Rows[leg].Train).From : leg;
        return _roster?.Staffing[role].PlannedDutyOn(timetabled) is { } duty ? At(duty) : null;
    }

    /// <summary>The roles that a leg needs.</summary>
    public IEnumerable<string> RolesOn(CallIndex leg) =>
        _roster?.Roles.Where(role => _roster.Staffing[role].IsNeededOn(day.Railway.Timetable, leg)) ?? [];

    /// <summary>The legs that a stretch names, each as the first of the portions that run it together.</summary>
    public List<CallIndex> LegsOf(TrainStretch stretch) => Reader.Finder.LegsOf(stretch).ConvertAll(Reader.LeadOf);

    private CrewDuty At(int duty) =>
        _duties[duty] ??= new CrewDuty(duty, Listed.GetValueOrDefault(_roster!.Duties[duty].Id), day, Reader);
}
