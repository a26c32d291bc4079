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
        int leg = Random.Next(2) == 0 ? PickUnusual() : -1;
        leg = leg >= 0 ? leg : PickTroubled();
        if (leg < 0)
            return false;
        leg -= Instance.Rows[leg].IsLast || (!Instance.Rows[leg].IsFirst && Random.Next(2) == 0) ? 1 : 0;
        bool runs = Layout.Legs.Runs(leg);
        int from = leg;
        int to = leg + 1;
        int eagerness = runs ? Random.Next(2, 5) : Random.Next(2) * 2;
        while (!Instance.Rows[from].IsFirst && MayToggle(from - 1, runs) && !StopsAt(from, eagerness))
            from--;
        while (!Instance.Rows[to].IsLast && MayToggle(to, runs) && !StopsAt(to, eagerness))
            to++;

        if (Random.Next(2) == 0)
        {
            LoosenTurnsNear(from);
            LoosenTurnsNear(to);
        }

        var (first, last) = Random.Next(8) == 0 ? (-1, -1) : FindPartner(from, to, runs, against: Random.Next(3) > 0);
        return (first < 0 || Circulation.SetRunning(first, last, !Layout.Legs.Runs(first)))
            && Circulation.SetRunning(from, to, !runs);
    }

    private bool MayToggle(int leg, bool runs) =>
        Layout.Legs.Runs(leg) == runs && !(runs ? Instance.Facts[leg].MustRun : Instance.Facts[leg].MustCancel);

    // Where no train may turn, a piece can still end with its unit stabled.
    private bool StopsAt(int row, int eagerness) => Random.Next(FreeRun.CanReverse(Instance, row) ? 4 : 32) < eagerness;

    private (int From, int To) FindPartner(int from, int to, bool runs, bool against)
    {
        int origin = Instance.Rows[against ? to : from].Station;
        int target = Instance.Rows[against ? from : to].Station;
        int seen = 0;
        bool partnerRuns = runs == against;
        var chosen = (-1, -1);
        int reach = (partnerRuns ? 1200 : 3600) << Random.Next(4);
        foreach (int start in Instance.Prepared.RowsNear(origin, Instance.Rows[from].Departure, reach))
        {
            if (Instance.Rows[start].Train == Instance.Rows[from].Train || !SameStock(start, from))
                continue;
            int end = start;
            while (Instance.Rows[end].Station != target && !Instance.Rows[end].IsLast && MayToggle(end, partnerRuns))
                end++;
            if (end > start && Instance.Rows[end].Station == target && Random.Next(++seen) == 0)
                chosen = (start, end);
        }

        return chosen;
    }
}
