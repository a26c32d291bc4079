using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Prices a later departure by trying it in the event graph. On a busy line most of that price is what the trains
/// behind lose, which the train's own stops do not show.
/// </summary>
/// <param name="worker">Is loaded with the plan when the first price is asked for.</param>
internal sealed class WaitTrials(RailwayWorker worker, Candidate plan)
{
    /// <summary>A repair is partly chance, so the cheapest of so many counts.</summary>
    private const int Tries = 2;

    private readonly Dictionary<(CallIndex Leg, int Until), double?> _known = [];
    private bool? _isLoaded;

    /// <summary>The units of work that the trials have taken.</summary>
    public double Work { get; private set; }

    /// <summary>
    /// What the trains would pay if the leg left no sooner than this. It is null if that is over a limit.
    /// </summary>
    public double? PriceOf(CallIndex leg, int until, double limit)
    {
        if (_known.TryGetValue((leg, until), out double? known))
            return known;
        _isLoaded ??= worker.Load(plan, CancellationToken.None);
        var search = worker.Search;
        long work = worker.Work;
        double? least = null;
        for (int attempt = 0; attempt < Tries && _isLoaded.Value; attempt++)
        {
            var start = search.Mark();
            if (search.Try(new LaterDeparture(leg, until), start.Cost + Prices.Of(least ?? limit)))
                least = Math.Max(0, (double)(search.Cost - start.Cost) / Prices.Scale);
            search.Undo(start);
        }

        Work += (double)(worker.Work - work) / Budget.StepsPerUnit;
        return _known[(leg, until)] = least;
    }

    private sealed class LaterDeparture(CallIndex leg, int until) : IMove
    {
        public bool Apply(Search search)
        {
            var departure = search.Graph.EventAt(Events.Departure(leg));
            return search.Graph.SetEvent(Events.Departure(leg), until, departure.Weight, departure.TimeCost);
        }
    }
}
