using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Lets a unit wait in the yard instead of at a platform, or the reverse; or starts a train with a spare instead of its
/// late unit.
/// </summary>
internal sealed class UseYard(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var row = PickEnd();
        if (row.IsNone || Instance.Prepared.StationOf(row).Yard is null)
            return false;
        var call = Circulation[row];
        if (call.Link.Row.IsNone)
        {
            Circulation.SetLink(row, call.Arrives && call.Link == Link.Yard ? Link.Stable : Link.Yard);
            return true;
        }

        var (from, to) = call.Arrives ? (row, call.Link.Row) : (call.Link.Row, row);
        if (Instance.Prepared.SparesFor(to) > 0 && Random.Next(2) == 0)
            Circulation.SetLink(to, Link.Yard);
        else
            Circulation.Join(from, to, call.Link.Kind == LinkKind.Yard ? LinkKind.Turn : LinkKind.Yard);
        return true;
    }
}
