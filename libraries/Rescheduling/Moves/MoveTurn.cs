using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Moves;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Moves a turn to another station that both its trains call at: sooner, cancelling more of them, or later, cancelling less.
/// </summary>
internal sealed class MoveTurn(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        int row = PickEnd();
        if (row < 0 || Recast[row].Link.Row < 0)
            return false;
        var (from, to) = Recast[row].Arrives ? (row, Recast[row].Link.Row) : (Recast[row].Link.Row, row);
        bool later = !Instance.Rows[from].IsLast && !Instance.Rows[to].IsFirst && Dice.Next(2) == 0;
        for (int end = from, step = later ? 1 : -1; later ? IsCancelled(end) : Recast[end].Arrives;)
        {
            end += step;
            int start = Mirror(to, Instance.Rows[end].Station, later);
            bool last = !(later ? IsCancelled(end) : Recast[end].Arrives);
            if (start < 0 || !(last || (FreeRun.CanReverse(Instance, end) && Dice.Next(3) > 0)))
                continue;
            if (Dice.Next(2) == 0)
                LoosenTurnsNear(end);
            return later
                ? Recast.SetRunning(from, end, true) && Recast.SetRunning(start, to, true)
                : Recast.SetRunning(end, from, false) && Recast.SetRunning(to, start, false);
        }

        return false;
    }

    private bool IsCancelled(int row) => !Instance.Rows[row].IsLast && !Layout.Legs.Runs(row);

    // The leaving train's call at the station, among its cancelled legs behind or its running legs ahead.
    private int Mirror(int row, int station, bool behind)
    {
        while (behind ? !Instance.Rows[row].IsFirst && IsCancelled(row - 1) : Layout.Legs.Runs(row))
        {
            row += behind ? -1 : 1;
            if (Instance.Rows[row].Station == station)
                return row;
        }

        return -1;
    }
}
