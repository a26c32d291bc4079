using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// The planned duties of a railway's day, and the rules for changing them. What a planned duty already does is allowed,
/// so on an undisturbed day none has to change.
/// </summary>
/// <remarks>It also fits any railway that only adds trains or paths to the one that it was made for.</remarks>
public sealed class Roster
{
    private readonly Dictionary<string, int> _dutyById = [];

    /// <exception cref="ModelException">A duty does not fit the timetable, or a rule is out of range.</exception>
    public Roster(Railway railway, IReadOnlyList<Duty> duties, CrewRules? rules = null)
    {
        Railway = railway;
        Duties = duties;
        Rules = rules ?? new CrewRules();
        RosterValidation.Validate(Rules, railway, duties);
        var planned = new DutyStep[duties.Count][];
        foreach (var (index, duty) in duties.Index())
        {
            if (!_dutyById.TryAdd(duty.Id, index))
                throw new ModelException($"duties[{index}].id", $"there is already a duty '{duty.Id}'");
            planned[index] = RosterValidation.StepsOf(duty, railway, $"duties[{index}]");
        }

        Planned = planned;
        Roles = [.. duties.Select(duty => duty.Role).Distinct().Order(StringComparer.Ordinal)];
        Staffing = new Staffing(railway, duties, planned, Rules);
        Allowances = DutyAllowance.Of(railway, duties, planned, Rules);
        Taxis = new TaxiTimes(railway, Rules);
    }

    public Railway Railway { get; }

    public IReadOnlyList<Duty> Duties { get; }

    public CrewRules Rules { get; }

    public IReadOnlyList<string> Roles { get; }

    /// <summary>For each duty, its steps on the timetable.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<DutyStep[]> Planned { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Staffing Staffing { get; }

    /// <summary>For each duty, what it may do.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<DutyAllowance> Allowances { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public TaxiTimes Taxis { get; }

    public Duty? FindDuty(string id) => TryFind(id, out int duty) ? Duties[duty] : null;

    /// <summary>Finds a duty's place in <see cref="Duties"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool TryFind(string id, out int duty) => _dutyById.TryGetValue(id, out duty);
}
