using System.ComponentModel;

namespace RailOps.Model;

/// <summary>For each role, the legs that need it and the places at which its crews hand trains over.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Staffing
{
    private readonly Dictionary<string, RoleStaffing> _ofRole;

    internal Staffing(Railway railway, IReadOnlyList<Duty> duties, DutyStep[][] planned, CrewRules rules) =>
        _ofRole = duties.Index().GroupBy(duty => duty.Item.Role)
            .ToDictionary(role => role.Key, role => new RoleStaffing(railway, [.. role], planned, rules));

    public RoleStaffing this[string role] => _ofRole[role];

    /// <summary>
    /// Whether the leg is one for the roster's drivers. Any other has a crew that RailOps knows nothing of.
    /// </summary>
    public bool HasDriverFor(Timetable timetable, CallIndex leg) =>
        _ofRole.GetValueOrDefault(Duty.Driver)?.IsNeededOn(timetable, leg) == true;
}

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RoleStaffing
{
    private readonly int?[] _plannedDuty;
    private readonly bool[] _isNeeded;
    private readonly bool[] _isReliefStation;
    private readonly bool[] _isPlannedChange;
    private readonly HashSet<string?> _drivenStocks = [];

    internal RoleStaffing(Railway railway, (int Index, Duty Duty)[] duties, DutyStep[][] planned, CrewRules rules)
    {
        var timetable = railway.Timetable;
        Duties = Array.ConvertAll(duties, duty => duty.Index);
        _plannedDuty = new int?[timetable.Rows.Length];
        _isPlannedChange = new bool[timetable.Rows.Length];
        _isReliefStation = new bool[railway.Stations.Count];
        foreach (string station in (rules.ReliefStations ?? []).Concat(duties.Select(one => one.Duty.Base)))
            _isReliefStation[railway.Network.Find(station, "station")] = true;
        foreach (int duty in Duties)
            Read(duty, planned[duty], timetable, takesReliefs: rules.ReliefStations is null);
        _isNeeded = Array.ConvertAll(_plannedDuty, duty => duty is not null);
        OpenLegs = duties[0].Duty.Role == Duty.Driver ? AddUndriven(timetable) : [];
    }

    /// <summary>The places of the role's duties in the roster.</summary>
    public IReadOnlyList<int> Duties { get; }

    /// <summary>The timetabled legs that need the role, though no planned duty works them.</summary>
    public IReadOnlyList<CallIndex> OpenLegs { get; }

    /// <summary>
    /// A diversion needs whoever the legs that it replaces need. An empty run needs a driver, if the duties drive any
    /// train of its stock.
    /// </summary>
    public bool IsNeededOn(Timetable timetable, CallIndex leg)
    {
        ref readonly var row = ref timetable.Rows[leg];
        if (!row.IsOptional)
            return leg < _isNeeded.Length && _isNeeded[leg];
        if (row.IsEmptyRun)
            return _drivenStocks.Contains(timetable.Trains[row.Train].Stock);
        var (from, to) = timetable.ReplacedBy(row.Train);
        return to < _isNeeded.Length && _isNeeded.AsSpan(from, to - from).Contains(true);
    }

    /// <summary>A duty that is planned to work the leg, or null.</summary>
    public int? PlannedDutyOn(CallIndex leg) => leg < _plannedDuty.Length ? _plannedDuty[leg] : null;

    public bool IsReliefStation(StationIndex station) => _isReliefStation[station];

    /// <summary>Whether a planned duty gets on or off at this call of the timetable.</summary>
    public bool IsPlannedChange(CallIndex call) => call < _isPlannedChange.Length && _isPlannedChange[call];

    private void Read(int duty, DutyStep[] steps, Timetable timetable, bool takesReliefs)
    {
        for (int index = 0; index < steps.Length; index++)
        {
            var (part, leg) = steps[index];
            if (leg.IsNone)
                continue;
            bool works = part.Kind == DutyPartKind.Work;
            if (index == 0 || !Continues(steps[index - 1], steps[index]))
                AddChange(leg, works);
            if (index == steps.Length - 1 || !Continues(steps[index], steps[index + 1]))
                AddChange(leg.Next, works);
            if (!works)
                continue;
            _plannedDuty[leg] = duty;
            foreach (var portion in timetable.Formations.Of(leg))
                _plannedDuty[portion] ??= duty;
        }

        void AddChange(CallIndex call, bool works)
        {
            _isPlannedChange[call] = true;
            _isReliefStation[timetable.Rows[call].Station] |= works && takesReliefs;
        }

        static bool Continues(DutyStep step, DutyStep next) =>
            !step.IsTaxi && next.Leg == step.Leg.Next && next.Kind == step.Kind;
    }

    // A line or a section on which no duty drives is another operator's. Elsewhere a leg without a driver is open work.
    private List<CallIndex> AddUndriven(Timetable timetable)
    {
        var rows = timetable.Rows;
        HashSet<string?> lines = [];
        HashSet<SectionIndex> sections = [];
        foreach (var leg in timetable.AllCalls.Where(leg => _isNeeded[leg]))
        {
            var train = timetable.Trains[rows[leg].Train];
            lines.Add(train.Line);
            sections.Add(rows[leg].Section);
            _drivenStocks.Add(train.Stock);
        }

        var open = timetable.AllCalls.Where(leg => !_isNeeded[leg] && sections.Contains(rows[leg].Section)
            && timetable.Trains[rows[leg].Train] is { IsUnfitted: false, EarlierDate: null } train
            && lines.Contains(train.Line)).ToList();
        open.ForEach(leg => _isNeeded[leg] = true);
        return open;
    }
}
