using RailOps.Rescheduling.Macro.Moves;
using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>One cooling of a built schedule, with moves on both levels.</summary>
internal sealed class Annealing
{
    private static readonly double UnitShare = Knob.Get("SHARE", 0.4);
    private static readonly double Hot = Knob.Get("HOT", 150);
    private static readonly double Cold = Knob.Get("COLD", 8);
    private static readonly double Margin = Knob.Get("MARGIN", 4000);
    private static readonly int Patience = (int)Knob.Get("PATIENCE", 30);

    private static readonly double KickMargin = Knob.Get("KM", 40000);

    private readonly Schedule _schedule;
    private readonly Budget _budget;
    private readonly IMove[] _unitMoves;

    public Annealing(Schedule schedule, Budget budget)
    {
        (_schedule, _budget) = (schedule, budget);
        IMove swap = new SwapUnits(schedule), turn = new MoveTurn(schedule), toggle = new ToggleRun(schedule);
        _unitMoves = [swap, swap, swap, turn, turn, toggle, toggle, toggle, toggle, new UseYard(schedule), new RestoreTurnaround(schedule)];
    }

    /// <summary>Forces some changes of cuts or turns through, dear as they are, to start the cooling in another valley.</summary>
    public void Kick(int moves)
    {
        var search = _schedule.Search;
        for (int trial = 0; moves > 0 && trial < 200; trial++)
        {
            long before = search.Cost;
            if (!search.Try(_unitMoves[_schedule.Dice.Next(10)], before + Math.Min(before, (long)(KickMargin * Prices.OfSecond(_schedule.Instance)))))
                continue;
            search.Commit();
            moves--;
        }
    }

    /// <param name="until">The budget's reading at which to end.</param>
    public void Run(double until)
    {
        var (search, graph, dice) = (_schedule.Search, _schedule.Graph, _schedule.Dice);
        double second = Prices.OfSecond(_schedule.Instance);
        double hot = Math.Min(Hot * second, search.Cost / 50.0) * Math.Pow(3, (2 * dice.NextDouble()) - 1), cold = Math.Min(Cold * second, hot / 10);
        double unitHeat = Math.Pow(Knob.Get("UHEAT", 16), dice.NextDouble());
        double from = _budget.SpentBy(_schedule), temperature = hot;
        long firstStep = graph.Work, unitSteps = 0;
        for (int trial = 0; ; trial++)
        {
            if (trial % 8 == 0)
            {
                double progress = (_budget.SpentBy(_schedule) - from) / (until - from);
                if (!(progress is >= 0 and < 1) || _budget.Stop.IsCancellationRequested)
                    break;
                temperature = progress > 0.95 ? 0 : hot * Math.Pow(cold / hot, progress);
            }

            long before = graph.Work;
            double tolerance = -temperature * Math.Log(1 - dice.NextDouble());
            bool units = unitSteps < UnitShare * (before - firstStep);
            bool kept = units
                ? search.TryAndTune(_unitMoves[dice.Next(_unitMoves.Length)], search.Cost + (long)(unitHeat * tolerance), (long)(Margin * second * -Math.Log(1 - dice.NextDouble())), Patience)
                : search.Try(search.AnyLocalMove(), search.Cost + (long)tolerance);
            unitSteps += units ? graph.Work - before : 0;
            Knob.Count(units ? 0 : 2, kept);
            if (!kept)
                continue;
            search.Commit();
            if (units)
                _schedule.Layout.ThinUnusual();
        }
    }
}
