using RailOps.Model;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// A move that changes cancellations or links. It is judged by the orders and platforms that it leads to, which joins
/// the two levels.
/// </summary>
internal abstract class UnitMove : IMove
{
    // So many activities along a unit's way are decided again, since their decisions were made for times that the move
    // is about to change.
    private const int Wake = 150;

    protected UnitMove(Schedule schedule)
    {
        Schedule = schedule;
        Circulation = new CirculationEdit(schedule.Instance, schedule.Layout.CallAt);
    }

    protected Schedule Schedule { get; }

    protected CirculationEdit Circulation { get; }

    protected Instance Instance => Schedule.Instance;

    protected Layout Layout => Schedule.Layout;

    protected SeededRandom Random => Schedule.Random;

    /// <summary>The moves to draw from, each as many times as it is likely.</summary>
    public static IMove[] All(Schedule schedule, FollowCycle followCycle) =>
    [
        .. Enumerable.Repeat(new SwapUnits(schedule), 3),
        .. Enumerable.Repeat(new MoveTurn(schedule), 2),
        .. Enumerable.Repeat(new ToggleRun(schedule), 4),
        .. Enumerable.Repeat(followCycle, 5),
        new UseYard(schedule),
        new RestoreTurnaround(schedule),
        .. Enumerable.Repeat(new RunEmpty(schedule), schedule.Instance.Prepared.HasWrittenPaths ? 2 : 0),
        .. Enumerable.Repeat(new TogglePortion(schedule), schedule.Layout.Couplings is null ? 0 : 2),
    ];

    public bool Apply(Search search)
    {
        Circulation.Clear();
        if (!Propose() || Circulation.Changes.IsEmpty
            || !Circulation.Rematch(Random.Next(6) == 0 ? Shunting.First : Shunting.Last))
        {
            return false;
        }

        foreach (var (row, _) in Circulation.Changes)
        {
            if (!Layout.Legs.Runs(row))
                continue;
            for (int id = Ids.Leg(row), step = 0; id >= 0 && step < Wake; id = Layout.Onward(id), step++)
                search.Graph.Release(id);
        }

        return Layout.Change(Circulation.Changes);
    }

    public virtual void Judged(bool kept)
    {
        if (kept)
            Layout.ThinUnusual();
    }

    /// <summary>Enters a change in <see cref="Circulation"/>. It may leave calls loose.</summary>
    protected abstract bool Propose();

    /// <summary>A row that is cut, cancelled or linked otherwise than planned; or none.</summary>
    protected CallIndex PickUnusual()
    {
        var rows = Layout.Unusual.Members;
        for (int draw = 0; draw < 16 && !rows.IsEmpty; draw++)
        {
            var row = rows[Random.Next(rows.Length)];
            if (Layout.IsUnusual(row))
                return row;
        }

        return CallIndex.None;
    }

    /// <summary>A row that is late, or waits or is waited for; or none.</summary>
    protected CallIndex PickTroubled() => Events.RowOf(Schedule.Graph.HostOf(Schedule.Search.PickActivity()));

    /// <summary>
    /// A row where a train ends or starts: an unusual one, or the next or last on the way of a unit in trouble; or
    /// none.
    /// </summary>
    protected CallIndex PickEnd()
    {
        var row = Random.Next(2) == 0 ? PickUnusual() : CallIndex.None;
        row = row.Exists ? row : PickTroubled();
        int step = Random.Next(3) == 0 ? -1 : 1;
        while (row.Exists && Layout.Stays.LinkOf(row).Kind is LinkKind.Through or LinkKind.None)
        {
            if (step < 0 ? Instance.Rows[row].IsFirst : Instance.Rows[row].IsLast)
                return CallIndex.None;
            row += step;
        }

        return row;
    }

    /// <summary>
    /// Loosens the unplanned turns of a row's stock, or only of its line, at its station, so that units leave in the
    /// order they came.
    /// </summary>
    protected void LoosenTurnsNear(CallIndex row)
    {
        bool anyLine = Random.Next(2) == 0;
        foreach (var other in Layout.Unusual.Members)
        {
            if (Instance.Rows[other].Station == Instance.Rows[row].Station && Layout.IsUnusual(other)
                && SameStock(row, other)
                && (anyLine || Instance.Prepared.TrainOf(other).Line == Instance.Prepared.TrainOf(row).Line)
                && !Instance.Facts[other].Committed)
            {
                Circulation.Unlink(other);
            }
        }
    }

    protected bool SameStock(CallIndex row, CallIndex other) =>
        Instance.Prepared.TrainOf(row).Stock == Instance.Prepared.TrainOf(other).Stock;
}
