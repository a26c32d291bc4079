using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;

namespace RailOps.Rescheduling;

/// <summary>Finds plans for one railway. Make it once and ask it again and again, from any number of threads.</summary>
public sealed class Rescheduler(Railway railway)
{
    /// <summary>How long to look for the pins that leave a request without a plan.</summary>
    private static readonly TimeSpan ForBlame = TimeSpan.FromSeconds(20);

    private readonly PreparedRailway _railway = new(railway);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public PreparedRailway Prepared => _railway;

    /// <param name="stop">Ends the search early, with the best plan so far.</param>
    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public Outcome Solve(Request request, CancellationToken stop = default)
    {
        var outcome = Search(request, stop);
        if (outcome.Failure is not { } failure || stop.IsCancellationRequested)
            return outcome;
        var trial = request with { Method = Method.Auto, WorkLimit = 1, OnProgress = null };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(ForBlame);
        return Contradiction.Found(_railway, request, HasPlan) is not { } found
            || (patience.IsCancellationRequested && !found.Proved)
            ? outcome
            : outcome with
            {
                Failure = new(failure.Proved || found.Proved, failure.Trains, found.Message) { Pins = found.Pins },
            };

        bool HasPlan(IReadOnlyList<Pin> pins) =>
            Search(trial with { Scenario = request.Scenario with { Pins = pins } }, patience.Token).Plan is not null;
    }

    private Outcome Search(Request request, CancellationToken stop)
    {
        using var budget = Budgets.Of(request, stop);
        return new PlanningSession(_railway, request).Solve(budget);
    }
}
