using RailOps.Rescheduling.Macro.Moves;
using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// Simulated annealing of a built schedule, with moves on both levels. No one setting suits every disruption,
/// so each cooling draws its own around the values here, which are in seconds of delay.
/// </summary>
internal sealed class Annealing
{
    private static readonly double Hot = Circulation.Knob.Of("HOT", 150);
    private const double Cold = 8;

    /// <summary>How much dearer a change of cuts or turns may look at first and still have its orders tuned.</summary>
    private const double Margin = 3_000;

    private const double KickMargin = 40_000;

    /// <summary>The moves without gain after which that tuning gives up.</summary>
    private const int Patience = 30;

    private const int KickTrials = 200;

    public Dictionary<string, (int, int, long, long)> Stats = [];
    private readonly Schedule _schedule;
    private readonly Budget _budget;
    private readonly double _second, _priority;
    private readonly IMove[] _unitMoves;

    public Annealing(Schedule schedule, Budget budget)
    {
        (_schedule, _budget, _second) = (schedule, budget, Prices.OfSecond(schedule.Instance));
        _priority = Prices.OfDearestSecond(schedule.Instance) / _second;
        _unitMoves = UnitMove.All(schedule);
    }

    /// <summary>Forces some changes of cuts or turns through, dear as they are, to start the cooling in another valley.</summary>
    public void Kick(int moves, double until)
    {
        var search = _schedule.Search;
        for (int trial = 0; moves > 0 && trial < KickTrials && _budget.SpentBy(_schedule) < until; trial++)
        {
            if (!search.Try(AnyUnitMove(), search.Cost + Math.Min(search.Cost, (long)(KickMargin * _second))))
                continue;
            search.Commit();
            moves--;
        }
    }

    /// <param name="until">The budget's reading at which to end.</param>
    /// <param name="recast">Whether cancellations and turns may change.</param>
    /// <param name="heat">Scales the temperature. A short cooling of a plan that is already good needs less.</param>
    public void Cool(double until, bool recast = true, double heat = 1)
    {
        var (search, graph, dice) = (_schedule.Search, _schedule.Graph, _schedule.Dice);
        double hot = heat * Math.Min(Hot * _second, search.Cost / 50.0) * Between(1.0 / 3, 3);
        double cold = Math.Min(Cold * _second, hot / 10);
        double unitShare = Between(0.35, 0.85), unitHeat = Between(1, 16), margin = Margin * _second * Between(1, 5);

        // A change may look dear only because it holds up a train of a dearer category until it has been tuned.
        margin *= _priority > 1 ? Between(1, _priority) : 1;
        double from = _budget.SpentBy(_schedule), progress;
        long firstStep = graph.Work, unitSteps = 0;
        while ((progress = (_budget.SpentBy(_schedule) - from) / (until - from)) is >= 0 and < 1 && !_budget.Stop.IsCancellationRequested)
        {
            long before = graph.Work, c0 = search.Cost;
            double tolerance = progress > 0.95 || hot == 0 ? 0 : hot * Math.Pow(cold / hot, progress) * Exponential();
            bool units = recast && unitSteps < unitShare * (before - firstStep);
            var move = AnyUnitMove();
            bool kept = units
                ? search.TryAndTune(move, search.Cost + (long)(unitHeat * tolerance), (long)(margin * Exponential()), Patience)
                : search.Try(AnyLocalMove(), search.Cost + (long)tolerance);
            if (units)
            {
                move.Judged(kept);
                ref var st = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(Stats, move.GetType().Name, out _);
                st = (st.Item1 + 1, st.Item2 + (kept && search.Cost < c0 - 500_000 ? 1 : 0), st.Item3 + graph.Work - before, st.Item4 + Math.Max(0, c0 - search.Cost));
            }
            unitSteps += units ? graph.Work - before : 0;
            if (kept)
                search.Commit();
            if (kept && units)
                _schedule.Layout.ThinUnusual();
        }

        double Between(double least, double most) => least * Math.Pow(most / least, dice.NextDouble());
        double Exponential() => -Math.Log(1 - dice.NextDouble());
    }

    private IMove AnyLocalMove() =>
        _schedule.Search.Cadences is not [] && _schedule.Dice.Next(8) == 0 ? _schedule.Regulation : _schedule.Search.AnyLocalMove();

    private IMove AnyUnitMove() => _unitMoves[_schedule.Dice.Next(_unitMoves.Length)];
}
