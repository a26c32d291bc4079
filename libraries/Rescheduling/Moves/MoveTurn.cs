using RailOps.Model;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Moves a turn to another station that both its trains call at: sooner, cancelling more of them, or later, cancelling
/// less.
/// </summary>
internal sealed class MoveTurn(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var row = PickEnd();
        if (row.IsNone || Circulation[row].Link.Row.IsNone)
            return false;
        var (from, to) = Circulation[row].Arrives ? (row, Circulation[row].Link.Row) : (Circulation[row].Link.Row, row);
        bool later = !Instance.Rows[from].IsLast && !Instance.Rows[to].IsFirst && Random.Next(2) == 0;
        var end = from;
        while (later ? IsCancelled(end) : Circulation[end].Arrives)
        {
            end = later ? end.Next : end.Previous;
            var start = Mirror(to, Instance.Rows[end].Station, later);
            bool last = !(later ? IsCancelled(end) : Circulation[end].Arrives);
            if (start.IsNone || !(last || (FreeRun.CanReverse(Instance, end) && Random.Next(3) > 0)))
                continue;
            if (Random.Next(2) == 0)
                LoosenTurnsNear(end);
            return later
                ? Circulation.SetRunning(from, end, true) && Circulation.SetRunning(start, to, true)
                : Circulation.SetRunning(end, from, false) && Circulation.SetRunning(to, start, false);
        }

        return false;
    }

    private bool IsCancelled(CallIndex row) => !Instance.Rows[row].IsLast && !Layout.Legs.Runs(row);

    // This finds the leaving train's call at the station, among its cancelled legs behind or its running legs ahead.
    private CallIndex Mirror(CallIndex row, StationIndex station, bool behind)
    {
        while (behind ? !Instance.Rows[row].IsFirst && IsCancelled(row.Previous) : Layout.Legs.Runs(row))
        {
            row += behind ? -1 : 1;
            if (Instance.Rows[row].Station == station)
                return row;
        }

        return CallIndex.None;
    }
}
