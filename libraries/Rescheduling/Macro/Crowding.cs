using Google.OrTools.Sat;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>
/// Tells the cut model about platforms. Without it the model parks units at the last station for the whole blockade,
/// and every other train queues behind them.
/// </summary>
internal sealed class Crowding(Instance instance)
{
    private const int ShortestStep = 300;
    private const int MostSteps = 48;

    private readonly List<Standing> _standing = [];

    /// <summary>If the choice is taken, a unit stands on one of these platforms for that time.</summary>
    public void Add(int row, PlatformSet platforms, int start, int end, BoolVar choice)
    {
        int gap = instance.Policy.PlatformGap;
        if (instance.Prepared.StationOf(row).Platforms.Count > 0)
            _standing.Add(new Standing(row, platforms, start, Math.Min(end, int.MaxValue - gap) + gap, choice));
    }

    /// <summary>Prices, step by step in time, each unit beyond the platforms that the other trains leave free.</summary>
    public void Price(CpModel model, LinearExprBuilder cost, double delayPerSecond)
    {
        foreach (var station in _standing.GroupBy(unit => instance.Rows[unit.Row].Station))
        {
            var pool = station.Aggregate(default(PlatformSet), (all, unit) => all | unit.Platforms);
            var involved = station.Select(unit => unit.Row).ToHashSet();
            int first = Math.Max(instance.Now, station.Min(unit => unit.Start)), last = station.Max(unit => unit.Start) + 3600;
            int step = Math.Max(ShortestStep, (last - first) / MostSteps);
            for (int time = first + (step / 2); time < last; time += step)
            {
                var present = station.Where(unit => unit.Start <= time && time < unit.End).Select(unit => unit.Choice).ToArray();
                int free = pool.Count - InUse(station.Key, pool, time, involved);
                if (present.Length <= free)
                    continue;
                var excess = model.NewIntVar(0, present.Length, "");
                model.Add(LinearExpr.Sum(present) - excess <= free);
                cost.AddTerm(excess, Prices.Of(delayPerSecond * step * instance.Policy.Costs.ArrivalDelay));
            }
        }
    }

    // The platforms that other trains are planned to hold around that time.
    private int InUse(int station, PlatformSet pool, int time, HashSet<int> involved)
    {
        var railway = instance.Prepared;
        PlatformSet used = default;
        int last = railway.FirstAtOrAfter(station, time + instance.Policy.PlatformGap);
        for (int place = railway.FirstAtOrAfter(station, time - 3600); place < last; place++)
        {
            int row = railway.RowsAt[station][place];
            var call = railway.Timetabled[row];
            int leaves = call.Arrives && call.Link.Row >= 0
                ? instance.Rows[call.Link.Row].Departure
                : Math.Max(call.Arrival, call.Departure);
            if (leaves + instance.Policy.PlatformGap > time && !involved.Contains(row))
                used |= PlatformSet.Of(call.Platform);
        }

        return (used & pool).Count;
    }

    private readonly record struct Standing(int Row, PlatformSet Platforms, int Start, int End, BoolVar Choice);
}
