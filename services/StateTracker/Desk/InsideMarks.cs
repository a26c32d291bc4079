using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>Marks the trains inside a blockade as running on or trapped.</summary>
internal static class InsideMarks
{
    /// <summary>Sets a train's mark. Returns null if the mark has been changed, and otherwise says why not.</summary>
    /// <exception cref="ModelException">The train does not run on the stretch.</exception>
    public static string? Set(DisruptionState state, TrainRun run, bool trapped, Timestamp now, Fleet fleet)
    {
        var day = fleet.Day;
        var line = state.Declaration.Blockade;
        var stretch = ((Blockade)state.Declaration.ToModel(day)!).Sections(day.Railway.Network);
        var first = day.RowOf(run, 0);
        var last = day.Railway.Timetable.LastRow(day.Rows[first].Train);
        var legs = CallIndex.Range(first, last - first).Where(row => stretch.Contains(day.Rows[row].Section)).ToList();
        if (legs.Count == 0)
            throw new ModelException("train", $"{day.NameOf(run)} does not run on this stretch");

        if (trapped)
            fleet.TakeBackInside(run, state.Declaration);
        if (fleet.Past[legs[^1].Next].Arrival != TimetableRow.NoTime)
        {
            return $"{day.NameOf(run)} has already left the stretch,"
                + $" at {day.Railway.NameOf(day.Rows[legs[^1].Next].Call.Station)}";
        }

        (trapped ? line.RunningOn : line.Trapped).Remove(run);
        (trapped ? line.Trapped : line.RunningOn).Add(run);
        state.LetGo.RemoveWhere(letGo => letGo.Stood.Train.Equals(run));
        if (!trapped && ApprovalHolds.Inside(state.Declaration, fleet)
            .FirstOrDefault(train => train.Train.Equals(run)) is { } inside)
        {
            state.LetGo.Add(new TrainLetGo { Stood = inside, Given = now });
        }

        return null;
    }
}
