using System.Collections.Concurrent;
using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Who does what under a plan. It is empty for a day without crews.</summary>
public sealed class CrewBoard(Day day)
{
    private readonly Roster? _roster = day.Scenario.Crews;

    // Many pages read one board at once.
    private readonly ConcurrentDictionary<int, CrewDuty> _duties = [];

    /// <summary>Every duty, in the order of the roster.</summary>
    public IEnumerable<CrewDuty> All => Enumerable.Range(0, _roster?.Duties.Count ?? 0).Select(At);

    /// <summary>The changes to duties that are still to be told, the soonest first.</summary>
    public IReadOnlyList<DutyChange> Changes => field ??=
    [
        .. Listed.Keys.Select(Find).OfType<CrewDuty>().Select(duty => new DutyChange(duty, day))
            .Where(change => !change.IsOver).OrderBy(change => change.Time).ThenBy(change => change.Worked.Index),
    ];

    private DutyDay Reader => field ??= new DutyDay(day);

    private Dictionary<string, ChangedDuty> Listed =>
        field ??= day.Duties.DistinctBy(duty => duty.Duty).ToDictionary(duty => duty.Duty);

    private ILookup<CallIndex, CrewDuty> Workers => field ??= All
        .SelectMany(duty => duty.Steps.Where(step => step.Kind == DutyPartKind.Work), (duty, step) => (duty, step.Leg))
        .ToLookup(work => work.Leg, work => work.duty);

    public CrewDuty? Find(string id) => _roster is not null && _roster.TryFind(id, out int duty) ? At(duty) : null;

    /// <summary>What is still to be told of a duty's change, or null.</summary>
    public DutyChange? ChangeOf(string id) => Changes.FirstOrDefault(change => change.Duty.Id == id);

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

    /// <summary>The fewest stretches that name the legs of some steps.</summary>
    public List<TrainStretch> StretchesOf(IEnumerable<TimedStep> steps) =>
        Reader.Finder.StretchesOf(steps.Select(step => step.Leg));

    private CrewDuty At(int duty) => _duties.GetOrAdd(
        duty, index => new CrewDuty(index, Listed.GetValueOrDefault(_roster!.Duties[index].Id), day, Reader));
}
