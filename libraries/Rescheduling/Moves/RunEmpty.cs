using RailOps.Model;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Makes an empty run: to a train that wants a unit, from where one is left over, or merely between two depots.
/// </summary>
internal sealed class RunEmpty(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var timetable = Instance.Prepared.Timetable;
        var row = Random.Next(4) == 0 ? CallIndex.None : PickEnd();
        var chosen = TrainIndex.None;
        bool brings = row.Exists && Circulation[row].Departs;
        double nearest = double.MaxValue;
        foreach (var train in Instance.Prepared.EmptyRuns)
        {
            var first = timetable.FirstRow(train);
            var end = brings ? timetable.LastRow(train) : first;
            if (Instance.Facts[first].MustCancel || Layout.Legs.Runs(first)
                || (row.Exists && (Instance.Rows[end].Station != Instance.Rows[row].Station || !SameStock(end, row))))
            {
                continue;
            }

            double apart =
                Random.NextDouble() * (row.IsNone
                    ? 1
                    : 1 + Math.Abs(Instance.Prepared.PlannedTime(end) - Instance.Prepared.PlannedTime(row)));
            if (apart < nearest)
            {
                chosen = train;
                nearest = apart;
            }
        }

        if (chosen.IsNone || !Circulation.SetRunning(timetable.FirstRow(chosen), timetable.LastRow(chosen), runs: true))
            return false;
        var (from, to) = brings ? (timetable.LastRow(chosen), row) : (row, timetable.FirstRow(chosen));
        if (row.Exists && Circulation.CanJoin(from, to))
            Circulation.Join(from, to);
        return true;
    }
}
