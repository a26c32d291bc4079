using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>The mixed-integer model of an area: its calls, to which each group of constraints adds its part.</summary>
internal sealed class DayModel
{
    private readonly Dictionary<CallIndex, CallTerms> _calls = [];

    private DayModel(Instance instance, Draft baseDraft, Area area)
    {
        Instance = instance;
        Base = baseDraft;
        Area = area;
        Free =
        [
            .. area.Calls.Select(call =>
                _calls[call.Key] = new CallTerms(call.Key, baseDraft[call.Key], call.Value.Freedom)),
        ];
        Stations = Free.ToLookup(call => instance.Rows[call.Row].Station);
        Touched =
        [
            .. Free.SelectMany(call =>
                instance.Rows[call.Row].IsFirst ? [call] : new[] { this[call.Row.Previous], call })
                .Distinct(),
        ];
        Objective = new Objective(this);
    }

    public Instance Instance { get; }

    public Draft Base { get; }

    public Area Area { get; }

    public Formula Formula { get; } = new();

    public Objective Objective { get; }

    /// <summary>The free calls, in the order of their rows.</summary>
    public List<CallTerms> Free { get; }

    /// <summary>The free calls at each station.</summary>
    public ILookup<StationIndex, CallTerms> Stations { get; }

    /// <summary>The free calls and those whose leg leads to one: all whose cost can change.</summary>
    public List<CallTerms> Touched { get; }

    /// <summary>The calls that leave on a leg with a free end.</summary>
    public IEnumerable<CallTerms> Legs => Touched.Where(call => !call.Departs.IsFalse);

    public CallTerms this[CallIndex row] =>
        _calls.TryGetValue(row, out var call) ? call : _calls[row] = new CallTerms(row, Base[row], null);

    /// <summary>Builds the model, or returns null if told to stop before it is complete.</summary>
    public static DayModel? Build(Instance instance, Draft baseDraft, Area area, Level level, Func<bool> stop)
    {
        var model = new DayModel(instance, baseDraft, area);
        List<Action<DayModel>> groups =
            [CallConstraints.Add, LegConstraints.Add, UnitConstraints.Add, YardConstraints.Add, HeadwayConstraints.Add];
        if (level == Level.Meso)
            groups.AddRange(PlatformChoices.Add, PlatformConstraints.Add);
        foreach (var add in groups)
        {
            if (stop())
                return null;
            add(model);
        }

        model.Objective.Add();
        return model;
    }

    public bool IsFree(CallIndex row) => _calls.TryGetValue(row, out var call) && call.IsFree;

    /// <summary>The rows at a station that stay as they are. A relaxation has none.</summary>
    public IEnumerable<CallIndex> FixedRowsAt(StationIndex station) =>
        Area.IsRelaxation ? [] : Instance.Prepared.RowsAt[station].Where(row => !IsFree(row));

    public Draft DraftOf(IList<long> solution)
    {
        var draft = Base.Copy();
        foreach (var call in Free)
            draft[call.Row] = call.ValueIn(solution, Instance.Prepared.Timetabled[call.Row]);
        return draft;
    }
}
