using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Moves;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>
/// Tries to take back every change of platform, track, stop or turnaround, so that none is left that gains nothing.
/// </summary>
internal sealed class NeedlessChanges(Schedule schedule) : IMove
{
    private int _activity;

    /// <param name="work">It stops after this many steps, which only a gridlocked plan needs.</param>
    public void Run(long work)
    {
        var search = schedule.Search;
        long until = schedule.Graph.Work + work;
        var restore = new RestoreTurnaround(schedule);
        foreach (var row in schedule.Layout.Unusual.Members.ToArray())
        {
            restore.Row = row;
            if (schedule.Graph.Work < until && search.Try(restore, search.Cost - 1))
                search.Commit();
        }

        foreach (int activity in search.Repair.Conflicts.Disturbed.Members.ToArray())
        {
            _activity = activity;
            if (schedule.Graph.Work < until && schedule.Graph.ActivityAt(activity).Mode.Cost > 0
                && search.Try(this, search.Cost - 1))
            {
                search.Commit();
            }
        }
    }

    public bool Apply(Search search) => search.Free(_activity, resetMode: true);
}
