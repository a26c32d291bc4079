using RailOps.Model;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Cancels part of a train in trouble, or restores a cancelled part. To keep units in balance, another train between
/// the same stations changes too: likewise if it runs the other way, contrariwise if it runs the same way.
/// </summary>
internal sealed class ToggleRun(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var leg = Random.Next(2) == 0 ? PickUnusual() : CallIndex.None;
        leg = leg.Exists ? leg : PickTroubled();
        if (leg.IsNone)
            return false;
        leg -= Instance.Rows[leg].IsLast || (!Instance.Rows[leg].IsFirst && Random.Next(2) == 0) ? 1 : 0;
        bool runs = Layout.Legs.Runs(leg);
        var from = leg;
        var to = leg.Next;
        int eagerness = runs ? Random.Next(2, 5) : Random.Next(2) * 2;
        while (!Instance.Rows[from].IsFirst && MayToggle(from.Previous, runs) && !StopsAt(from, eagerness))
            from--;
        while (!Instance.Rows[to].IsLast && MayToggle(to, runs) && !StopsAt(to, eagerness))
            to++;

        if (Random.Next(2) == 0)
        {
            LoosenTurnsNear(from);
            LoosenTurnsNear(to);
        }

        var (first, last) = Random.Next(8) == 0
            ? (CallIndex.None, CallIndex.None)
            : FindPartner(from, to, runs, against: Random.Next(3) > 0);
        return (first.IsNone || Circulation.SetRunning(first, last, !Layout.Legs.Runs(first)))
            && Circulation.SetRunning(from, to, !runs);
    }

    private bool MayToggle(CallIndex leg, bool runs) =>
        Layout.Legs.Runs(leg) == runs && !(runs ? Instance.Facts[leg].MustRun : Instance.Facts[leg].MustCancel);

    // Where no train may turn, a piece can still end with its unit stabled.
    private bool StopsAt(CallIndex row, int eagerness) =>
        Random.Next(FreeRun.CanReverse(Instance, row) ? 4 : 32) < eagerness;

    private (CallIndex From, CallIndex To) FindPartner(CallIndex from, CallIndex to, bool runs, bool against)
    {
        var origin = Instance.Rows[against ? to : from].Station;
        var target = Instance.Rows[against ? from : to].Station;
        int seen = 0;
        bool partnerRuns = runs == against;
        var chosen = (CallIndex.None, CallIndex.None);
        int reach = (partnerRuns ? 1200 : 3600) << Random.Next(4);
        foreach (var start in Instance.Prepared.RowsNear(origin, Instance.Rows[from].Departure, reach))
        {
            if (Instance.Rows[start].Train == Instance.Rows[from].Train || !SameStock(start, from))
                continue;
            var end = start;
            while (Instance.Rows[end].Station != target && !Instance.Rows[end].IsLast && MayToggle(end, partnerRuns))
                end++;
            if (end > start && Instance.Rows[end].Station == target && Random.Next(++seen) == 0)
                chosen = (start, end);
        }

        return chosen;
    }
}
