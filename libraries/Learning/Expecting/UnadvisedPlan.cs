using RailOps.Model;

namespace RailOps.Learning;

/// <summary>
/// Takes the advice out of a plan, for when nobody is there to carry it out. What is left has happened, or has been
/// announced by the operator. It need not be valid.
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
            .Select(train => new PlannedTrain(timetable.Trains[train].Id, [.. timetable.CallsOf(train).Select(CallAt)]));
        return Day.Of(railway, scenario, new Plan { Trains = [.. trains] });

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
            var row = Events.RowOf(id);
            if (timetable.Rows.Planned(id) == TimetableRow.NoTime || cancelled.Contains(Events.LegOf(id)))
                return null;
            if (conditions.Observed is { } seen && conditions.HasHappened(row, Events.KindOf(id)))
                return new(Events.IsDeparture(id) ? seen[row].Departure : seen[row].Arrival);
            return new(timetable.Rows.AtPlannedPace(id));
        }
    }
}
