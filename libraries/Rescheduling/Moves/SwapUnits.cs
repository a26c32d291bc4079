using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Joins an arrival to another departure at its station. The two that lose their partners take each other.
/// </summary>
internal sealed class SwapUnits(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var row = PickEnd();
        if (row.IsNone)
            return false;
        var call = Circulation[row];
        int time = call.Arrives ? call.Arrival : Instance.Rows[row].Departure;
        var chosen = CallIndex.None;
        int seen = 0;
        foreach (var other in Instance.Prepared.RowsNear(Instance.Rows[row].Station, time, 900 << Random.Next(4)))
        {
            if (other != call.Link.Row && Layout.Stays.LinkOf(other).Kind is not (LinkKind.Through or LinkKind.None)
                && (call.Arrives ? Circulation.CanJoin(row, other) : Circulation.CanJoin(other, row))
                && Random.Next(++seen) == 0)
            {
                chosen = other;
            }
        }

        if (chosen.Exists)
            Circulation.Join(call.Arrives ? row : chosen, call.Arrives ? chosen : row);
        else if (Instance.Prepared.Timetabled[row].Link == Link.Terminus && call.Link != Link.Terminus)
            Circulation.SetLink(row, Link.Terminus);
        return true;
    }
}
