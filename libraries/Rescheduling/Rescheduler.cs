using RailOps.Model;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Offering;
using RailOps.Rescheduling.Pinning;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;

namespace RailOps.Rescheduling;

/// <summary>Finds plans for one railway. Make it once and ask it again and again, from any number of threads.</summary>
public sealed class Rescheduler(Railway railway)
{
    /// <summary>How long to look for the pins that leave a request without a plan.</summary>
    private static readonly TimeSpan ForBlame = TimeSpan.FromSeconds(20);

    private readonly Lazy<PreparedRailway> _withoutPaths = new(() => new PreparedRailway(railway));

    public PreparedRailway Prepared => _withoutPaths.Value;

    /// <param name="stop">Ends the search early, with the best plan so far.</param>
    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public Outcome Solve(Request request, CancellationToken stop = default) =>
        request.Scenario.Crews is null ? SolveTrains(request, stop) : SolveWithCrews(request, feedsBack: true, stop);

    /// <inheritdoc cref="CrewedSearch.FeedsBack"/>
    internal Outcome SolveWithCrews(Request request, bool feedsBack, CancellationToken stop)
    {
        const double Share = CrewedSearch.TrainsShare;
        request.Scenario.Validate(railway);
        using var budget = Budgets.Of(request, stop);
        var first = request with
        {
            Scenario = request.Scenario.WithoutCrews(),
            TimeLimit = Share * request.TimeLimit,
            JammedTimeLimit = Share * request.JammedTimeLimit,
            WorkLimit = (long?)(Share * request.WorkLimit),
            OnProgress = null,
        };
        var trains = SolveTrains(first, stop);
        if (trains.Plan is not { } plan)
            return trains;
        budget.Charge(first.WorkLimit ?? 0);
        var (prepared, rest) = WithPaths(request with { Start = plan with { Duties = request.Start?.Duties ?? [] } });
        return new CrewedSearch(prepared, rest, budget) { FeedsBack = feedsBack }.Run(trains);
    }

    private Outcome SolveTrains(Request request, CancellationToken stop)
    {
        using var budget = Budgets.Of(request, stop);
        (var prepared, request) = WithPaths(request);
        var outcome = new PlanningSession(prepared, request).Solve(budget);
        if (request.Method != Method.Auto && outcome.LowerBound > 0)
        {
            var offers = PathOffers.For(railway, request.Scenario, Method.Auto);
            outcome = outcome with { BoundLeavesPathsOut = offers.Exists(IsLeftOut) };
        }

        if (stop.IsCancellationRequested)
            return outcome;
        if (outcome.Failure is not { } failure)
            return StabledUnits.PutAway(outcome, prepared.Railway, request, budget, stop);
        var trial = request with { Method = Method.Auto, WorkLimit = 1, OnProgress = null };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(ForBlame);
        return Contradiction.Found(prepared, request, HasPlan) is not { } found
            || (patience.IsCancellationRequested && !found.Proved)
            ? outcome
            : outcome with
            {
                Failure = new(failure.Proved || found.Proved, failure.Trains, found.Message) { Pins = found.Pins },
            };

        bool IsLeftOut(Train path) => prepared.Railway.FindTrain(path.Id) is null;

        bool HasPlan(IReadOnlyList<Pin> pins)
        {
            using var brief = Budgets.Of(trial, patience.Token);
            var session = new PlanningSession(
                prepared, trial with { Scenario = request.Scenario with { Pins = pins } });
            return session.Solve(brief).Plan is not null;
        }
    }

    // The result is the railway with the paths of the starting plan and those on offer, and the request on those paths.
    private (PreparedRailway, Request) WithPaths(Request request)
    {
        var start = (request.Start ?? new Plan()).OnPaths(railway);
        if (start.Faults is [var (train, cause), ..])
            throw new ModelException("start", $"train {train} cannot take its new way: {cause}");
        var withPaths = PathOffers.With(start.Railway, PathOffers.For(railway, request.Scenario, request.Method));
        var prepared = withPaths == railway ? Prepared : new PreparedRailway(withPaths);
        return (prepared, request.Start is null ? request : request with { Start = start.Plan });
    }
}
