using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Puts a train of a plan on another way. The times are only a guess.</summary>
public static class Rerouting
{
    /// <summary>
    /// A diversion that a feed has announced and taken back in time was never the plan's own decision.
    /// </summary>
    public static Plan WithoutRetracted(this Plan plan, StoredPlan stored, Situation situation)
    {
        var day = situation.Day;
        var retracted = from run in stored.AnnouncedDiversions.Except(situation.Snapshot.AnnouncedDiversions)
                        let start = day.RowOf(run, 0)
                        where start.Exists && situation.Past[start].Departure == TimetableRow.NoTime
                        select day.Railway.Timetable.Original(day.Rows[start].Train);
        return retracted.Aggregate(plan, (rest, train) => rest.Going(day, train, TrainIndex.None));
    }

    /// <param name="path">The diversion that it goes by, or none for its own way.</param>
    public static Plan Going(this Plan plan, OperatingDay day, TrainIndex train, TrainIndex path)
    {
        var timetable = day.Railway.Timetable;
        var before = Day.Of(day.Railway, new Scenario(default), plan);
        var dropped = timetable.DiversionsOf(train).Select(other => timetable.Trains[other].Id).ToHashSet();
        var undiverted = plan with { Trains = [.. plan.Trains.Where(entry => !dropped.Contains(entry.Id))] };
        undiverted = undiverted.Running(day, [.. timetable.CallsOf(train).Where(before.IsReplaced)]);
        if (path.IsNone)
            return undiverted;

        var (from, to) = timetable.ReplacedBy(path);
        var own = timetable.Trains[train];
        var calls = undiverted.Trains.FirstOrDefault(entry => entry.Id == own.Id)?.Calls
            ?? [.. own.Calls.Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))];
        int late = Math.Max(0, Math.Max(before.Arrival[from], before.Departure[from]) - day.Rows[from].Departure);
        PlannedTrain[] diverted =
        [
            new(own.Id, [.. timetable.CallsOf(train).Zip(calls, LeftOut)]),
            new(timetable.Trains[path].Id, [.. timetable.CallsOf(path).Select(OnPath)]),
        ];
        var rerouted = undiverted with
        {
            Trains = [.. undiverted.Trains.Where(entry => entry.Id != own.Id), .. diverted],
        };
        return rerouted.WithLinksThatFit(day.Railway);

        PlannedCall LeftOut(CallIndex row, PlannedCall call) => call with
        {
            Arrival = row > from && row <= to ? null : call.Arrival,
            Departure = row >= from && row < to ? null : call.Departure,
        };

        PlannedCall OnPath(CallIndex row) => new(
            day.Rows[row].Call.Station,
            day.Rows[row].IsFirst ? null : Later(Events.Arrival(row)),
            day.Rows[row].IsLast ? null : Later(Events.Departure(row)));

        ServiceTime Later(int id) => new(Math.Min(day.Rows.AtPlannedPace(id) + late, ServiceTime.MaxValue.Seconds));
    }
}
