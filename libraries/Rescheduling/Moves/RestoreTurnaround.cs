using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Gives a call back the link that it has in the starting plan or the timetable. Swaps cost little, so needless ones
/// pile up.
/// </summary>
internal sealed class RestoreTurnaround(Schedule schedule) : UnitMove(schedule)
{
    /// <summary>The row to restore; a random one if none.</summary>
    public CallIndex Row { get; set; } = CallIndex.None;

    protected override bool Propose()
    {
        var row = Row.Exists ? Row : PickUnusual();
        if (row.IsNone)
            return false;
        var call = Circulation[row];
        var before = Instance.StartingPlan[row];
        if (call.Arrives != before.Arrives || call.Departs != before.Departs || call.Link.Stated == before.Link)
            return false;
        var (from, to) = call.Arrives ? (row, before.Link.Row) : (before.Link.Row, row);
        if (before.Link.Kind != LinkKind.Turn)
            Circulation.SetLink(row, before.Link);
        else if (Circulation.CanJoin(from, to))
            Circulation.Join(from, to);
        return true;
    }
}
