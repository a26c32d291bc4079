using RailOps.Model;

namespace RailOps.Learning;

/// <summary>
/// Takes the advice out of a plan, for when nobody is there to carry it out. What is left has happened, or has been
/// announced by the operator. It has the timetable's times, and is only a basis for <see cref="ExpectedTimes"/>.
/// </summary>
public static class UnadvisedPlan
{
    /// <param name="scenario">In it, only what the operator has done is committed.</param>
    /// <param name="announced">The platforms and diversions that feeds have announced.</param>
    public static Day Of(Day advised, Scenario scenario, IEnumerable<Pin> announced)
    {
        var railway = advised.Railway;
        var timetable = railway.Timetable;
        var conditions = new Conditions(railway, scenario);
        var decisions = announced.Select(pin => pin.Decision).Concat(scenario.Committed).ToList();
        var cancelled = decisions.OfType<Cancellation>().SelectMany(cut => cut.Legs(railway)).ToHashSet();
        var platforms = decisions.OfType<PlatformUse>()
            .ToLookup(use => timetable.FindRow(use.Train, use.Station), use => use.Platform);
        var diverted = decisions.OfType<Diversion>().Select(diversion => diversion.Train).ToHashSet();
        var paths = advised.PathsInUse.FindAll(path => conditions.HasLeft(timetable.FirstRow(path))
            || diverted.Contains(timetable.Trains[timetable.Original(path)].Id));
        foreach (var (from, to) in paths.Where(path => !timetable.Trains[path].IsEmptyRun).Select(timetable.ReplacedBy))
            cancelled.UnionWith(CallIndex.Range(from, to - from));

        var trains = TrainIndex.Range(0, timetable.Trains.Count)
            .Where(train => advised.Listed[train] && !timetable.Trains[train].IsOptional).Concat(paths)
            .Select(EntryOf);
        return Day.Of(railway, scenario, new Plan { Trains = [.. trains] });

        PlannedTrain EntryOf(TrainIndex train) =>
            new(timetable.Trains[train].Id, [.. timetable.CallsOf(train).Select(CallAt)]);

        PlannedCall CallAt(CallIndex row) =>
            new(timetable.Rows[row].Call.Station, TimeOf(Events.Arrival(row)), TimeOf(Events.Departure(row)))
            {
                Platform = conditions.WasSeenArriving(row) || conditions.WasSeenLeaving(row)
                    ? conditions.Observed![row].Platform
                    : platforms[row].FirstOrDefault(),
                Skip = conditions.IsSkipCommitted(row),
            };

        ServiceTime? TimeOf(int id)
        {
            bool exists = timetable.Rows.Planned(id) != TimetableRow.NoTime;
            return exists && !cancelled.Contains(Events.LegOf(id)) ? new(timetable.Rows.AtPlannedPace(id)) : null;
        }
    }
}
