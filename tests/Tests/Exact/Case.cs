using RailOps.Rescheduling;
using RailOps.Rescheduling.Bounding;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;
using RailOps.Synthetic;

namespace RailOps.Tests.Exact;

/// <summary>A request, with the solver on one side of it and the checker on the other.</summary>
internal sealed class Case(Railway railway, Request request)
{
    public Instance Instance { get; } = new(new PreparedRailway(railway), request);

    public Draft Timetable => new(Instance.Prepared);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static ExactBudget Work(double deterministicSeconds) => new(null, deterministicSeconds, 1, 0);

    public static Case Random(int seed, CaseSize size = CaseSize.Small)
    {
        var (railway, scenario) = RandomCase.Generate(seed, size);
        return new Case(railway, new Request(scenario));
    }

    public ExactResult SolveWhole(
        double work = 5, Level level = Level.Meso, Draft? start = null, Action<Draft>? onSolution = null) =>
            ExactSolver.Solve(
                Instance, start ?? Timetable, Area.Whole(Instance, start), level, Work(work), onSolution, Token);

    public ExactResult SolveAround(Draft draft, Area area) =>
        ExactSolver.Solve(Instance, draft, area, Level.Meso, Work(0.02), null, Token);

    public Diagnosis Diagnose(params TrainIndex[] suspects) =>
        Infeasibility.Diagnose(Instance, suspects, Work(5), Token);

    public double Bound() => LowerBound.Of(Instance, null, LowerBound.UsualWork, null, Token);

    public Verdict Check(Draft draft) => Checker.Check(railway, request.Scenario, draft.ToPlan(Instance.Prepared));

    /// <summary>Asserts that the checker accepts the draft, at the cost that the solver puts on it.</summary>
    public Verdict Accept(Draft? draft)
    {
        Assert.NotNull(draft);
        var verdict = Check(draft);
        Assert.Empty(verdict.Violations.Select(violation => violation.Message));
        Assert.Equal(verdict.Cost, DraftCost.Of(Instance, draft), 1e-6);
        return verdict;
    }

    /// <summary>
    /// Asserts that the model proves an optimum which the checker accepts and the lower bound respects.
    /// </summary>
    public Verdict Optimum()
    {
        var result = SolveWhole();
        Assert.Equal((ExactStatus.Optimal, true), (result.Status, result.Proves));
        var verdict = Accept(result.Draft);
        Assert.Equal(verdict.Cost, result.Bound, 1e-6);
        Assert.InRange(Bound(), 0, verdict.Cost + 1e-6);
        return verdict;
    }

    public IEnumerable<DraftCall> CallsOf(Draft? draft) =>
        CallIndex.Range(0, Instance.Rows.Length).Select(row => draft![row]);
}
