using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Counts the units in yards. The graph makes a train wait for the unit it is paired with; the count only approves or
/// refuses.
/// </summary>
internal sealed class Yards(Instance instance, EventGraph graph, Stays stays)
{
    private readonly ReusableList<YardMove> _moves = new();

    /// <summary>
    /// Pairs each train that leaves a yard, once the spares are gone, with the unit that has been there longest.
    /// </summary>
    public static Dictionary<CallIndex, CallIndex> Pair(Instance instance, Draft draft, IEnumerable<CallIndex> rows)
    {
        Dictionary<CallIndex, CallIndex> partners = [];
        var shunted = rows.Where(row => draft[row].Link.Kind == LinkKind.Yard)
            .OrderBy(row => Math.Max(draft[row].Arrival, draft[row].Departure));
        foreach (var yard in shunted.GroupBy(row =>
            (instance.Rows[row].Station, instance.Prepared.TrainOf(row).StockInYard)))
        {
            var leaving = yard.Where(row => draft[row].Departs).Skip(instance.Prepared.SparesFor(yard.First()));
            foreach (var (from, to) in yard.Where(row => draft[row].Arrives && !instance.Facts[row].LeavesService)
                .Zip(leaving))
            {
                partners[from] = to;
                partners[to] = from;
            }
        }

        return partners;
    }

    public bool Approve(ReadOnlySpan<CallIndex> rows)
    {
        _moves.Count = 0;
        foreach (var row in rows)
        {
            if (stays.LinkOf(row).Kind != LinkKind.Yard)
                continue;
            ref readonly var stay = ref graph.ActivityAt(Ids.Stay(row));
            _moves.Add(
                stay.From >= 0 ? new YardMove(row, graph.EndOf(stay), 1) : new YardMove(row, graph.StartOf(stay), -1));
        }

        foreach (var move in _moves.Items)
        {
            if (!Fits(move))
                return false;
        }

        return true;
    }

    // Within one second, entries come first.
    private bool Fits(YardMove move)
    {
        var yard = instance.Prepared.StationOf(move.Row).Yard!;
        int units = 0;
        int ofItsStock = instance.Prepared.SparesFor(move.Row);
        foreach (var other in _moves.Items)
        {
            if (instance.Rows[other.Row].Station != instance.Rows[move.Row].Station || other.Time > move.Time
                || (other.Time == move.Time && other.Change < move.Change))
            {
                continue;
            }

            units += other.Change;
            bool isUnfit = other.Change > 0 && instance.Facts[other.Row].LeavesService;
            ofItsStock += !isUnfit && instance.Prepared.TrainOf(other.Row).StockInYard == instance.Prepared
                .TrainOf(move.Row).StockInYard
                ? other.Change
                : 0;
        }

        return move.Change < 0
            ? ofItsStock >= 0
            : units + instance.Prepared.SparesAt(instance.Rows[move.Row].Station) <= yard.Capacity;
    }

    private readonly record struct YardMove(CallIndex Row, int Time, int Change);
}
