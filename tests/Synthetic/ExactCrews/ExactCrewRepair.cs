using Google.OrTools.Sat;
using RailOps.Model;

namespace RailOps.Synthetic;

/// <param name="Cost">That of the duties, without the price of the open tasks.</param>
internal sealed record ExactDuties(List<ChangedDuty> Duties, List<RoleLegs> Open, double Cost, bool IsProved);

/// <summary>
/// Finds the cheapest duties for trains whose times are fixed, with a flow of one person through each duty's graph. It
/// shares nothing with the solver, and is for small railways only.
/// </summary>
internal sealed class ExactCrewRepair
{
    /// <summary>CP-SAT takes whole numbers, so costs are counted in hundredths.</summary>
    private const double Scale = 100;

    private readonly DutyDay _duties;
    private readonly CpModel _model = new();
    private readonly LinearExprBuilder _cost = LinearExpr.NewBuilder();
    private readonly List<DutyFlow> _flows;
    private readonly List<BoolVar> _isOpen;

    /// <param name="day">Its scenario has crews.</param>
    public ExactCrewRepair(Day day)
    {
        _duties = new DutyDay(day);
        Tasks = new CrewTasks(day, _duties);
        _flows = [.. _duties.Roster.Duties.Select((_, duty) => AddFlow(new DutyGraph(day, _duties, duty, Tasks.Legs)))];
        _isOpen = Tasks.All.ConvertAll(AddCover);
        foreach (var pin in day.Scenario.CrewPins)
            AddPin(pin, _flows.Single(flow => flow.Graph.Duty.Id == pin.Duty));
        var openCost = LinearExpr.WeightedSum(
            _isOpen, Tasks.All.Select(task => Scaled(Tasks.PriceOfLeavingOpen(task.Legs.Count))));
        _model.Minimize(_cost + openCost);
    }

    public CrewTasks Tasks { get; }

    /// <summary>The result is null if no duties keep the pins, or none were found within the work limit.</summary>
    /// <param name="work">In CP-SAT's deterministic seconds.</param>
    public ExactDuties? Solve(int work)
    {
        using var solver = new CpSolver
        {
            StringParameters = $"num_workers:1 linearization_level:2 cp_model_probing_level:0 symmetry_level:0"
                + $" max_presolve_iterations:1 max_deterministic_time:{work}",
        };
        var status = solver.Solve(_model);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return null;
        return new ExactDuties(
            [.. _flows.Where(flow => solver.BooleanValue(flow.IsChanged)).Select(flow => DutyOf(flow, solver))],
            [.. Tasks.All.Where((_, task) => solver.BooleanValue(_isOpen[task]))],
            solver.Value(_cost) / Scale,
            status == CpSolverStatus.Optimal);
    }

    private static long Scaled(double cost) => (long)Math.Round(Scale * cost);

    private DutyFlow AddFlow(DutyGraph graph)
    {
        var choices = graph.Connections.Distinct().ToDictionary(way => way, _ => _model.NewBoolVar(""));
        var flow = new DutyFlow(graph, _model.NewBoolVar(""), choices);
        var leaving = flow.Takes.ToLookup(way => way.Key.From, way => way.Value);
        var coming = flow.Takes.ToLookup(way => way.Key.To, way => way.Value);
        _model.AddExactlyOne(leaving[null]);
        foreach (var step in graph.Steps)
            _model.Add(LinearExpr.Sum(coming[step]) == LinearExpr.Sum(leaving[step]));
        foreach (var (way, takes) in flow.Takes)
        {
            _cost.AddTerm(takes, Scaled(way.Cost));
            if (way.BreakDue is not { } due)
                continue;
            var breaks = flow.Takes.Where(other => other.Key.BreakEnd >= due).Select(other => other.Value);
            _model.AddBoolOr([takes.Not(), .. breaks]);
        }

        _cost.Add(Scaled(graph.FixedCost));
        _cost.AddTerm(flow.IsChanged, Scaled(_duties.Roster.Rules.Costs.ChangedDuty));
        if (graph.AsPlanned is null)
            _model.Add(flow.IsChanged == 1);
        foreach (var way in graph.AsPlanned ?? [])
            _model.AddBoolOr([flow.IsChanged, flow.Takes[way]]);
        return flow;
    }

    private BoolVar AddCover(RoleLegs task)
    {
        var isOpen = _model.NewBoolVar("");
        foreach (var leg in task.Legs)
        {
            var ofRole = _flows.Where(flow => flow.Graph.Duty.Role == task.Role);
            _model.AddBoolOr([isOpen, .. ofRole.SelectMany(flow => flow.WaysToWork(leg))]);
        }

        return isOpen;
    }

    private void AddPin(CrewPin pin, DutyFlow flow)
    {
        foreach (var leg in _duties.Finder.LegsOf(pin.Legs).Select(_duties.LeadOf).Intersect(Tasks.Legs))
        {
            if (pin.Forbidden || !flow.Graph.Fixed.Contains(_duties.StepOn(leg, DutyPartKind.Work)))
                _model.Add(LinearExpr.Sum(flow.WaysToWork(leg)) == (pin.Forbidden ? 0 : 1));
        }
    }

    private ChangedDuty DutyOf(DutyFlow flow, CpSolver solver)
    {
        var taken = flow.Takes.Where(way => solver.BooleanValue(way.Value)).Select(way => way.Key).ToList();
        List<TimedStep> steps = [.. flow.Graph.Fixed];
        TimedStep? reached = null;
        do
        {
            var way = taken.Single(way => way.From == reached);
            reached = way.To;
            steps.AddRange(reached is { } leg ? [.. way.Taxis, leg] : way.Taxis);
        }
        while (reached is not null);

        return new ChangedDuty(flow.Graph.Duty.Id, _duties.PartsOf(steps));
    }

    private sealed record DutyFlow(DutyGraph Graph, BoolVar IsChanged, Dictionary<Connection, BoolVar> Takes)
    {
        public IEnumerable<BoolVar> WaysToWork(CallIndex leg) => Takes
            .Where(way => way.Key.To is { Kind: DutyPartKind.Work } step && step.Leg == leg).Select(way => way.Value);
    }
}
