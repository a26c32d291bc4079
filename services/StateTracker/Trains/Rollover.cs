using RailOps.Contracts.Store;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>Chooses the trains that go along from one operating day to the next.</summary>
internal static class Rollover
{
    /// <summary>
    /// The date's own trains, and those of the day before that are still out and can run on its railway.
    /// </summary>
    public static DayKey KeyAfter(Fleet? fleet, LoadedTimetable timetable, DateOnly date, DateTimeOffset now)
    {
        string dayBefore = date.AddDays(-1).Text();
        var key = new DayKey { Timetable = timetable.Id, ServiceDate = date.Text() };
        if (fleet?.Day is { } old)
        {
            var sources = old.Key.Carried.ToDictionary(entry => entry.Train, entry => entry.Timetable);
            key.Carried.AddRange(
                from train in fleet.StillOut()
                let run = old.Runs[train]
                where run.ServiceDate == dayBefore && old.Railway.Trains[train] is { IsExtra: false, IsNewPath: false }
                    && DayComposition.Fits(old.Railway.Trains[train], timetable.Railway)
                select new CarriedTrain { Train = run, Timetable = sources.GetValueOrDefault(run, old.Timetable.Id) });
            var stillOut = fleet.StillOut().Select(train => old.Runs[train]).ToHashSet();
            key.Added.AddRange(
                old.Key.Added.Where(added => added.Train.ServiceDate == dayBefore ? stillOut.Contains(added.Train)
                    : added.Train.ServiceDate == key.ServiceDate
                        && timetable.Railway.FindTrain(added.Train.Id) is null));
            key.Paths.AddRange(fleet.PathsInUse().Where(path =>
                path.Run.ServiceDate == key.ServiceDate || stillOut.Contains(path.Diverted ?? path.Run)));
        }

        bool overlaps = key.Carried.Count > 0 || key.Added.Any(added => added.Train.ServiceDate == dayBefore)
            || key.Paths.Any(path => path.Run.ServiceDate == dayBefore);
        key.OriginDate = overlaps || now < timetable.StartOf(date) ? dayBefore : key.ServiceDate;
        return WithoutMisfits(key, timetable);
    }

    /// <summary>The service day on its own, once the day before has no train out; otherwise null.</summary>
    public static DayKey? KeyWithoutCarried(Fleet fleet, DateTimeOffset now)
    {
        var day = fleet.Day;
        return day.Key.OriginDate != day.Key.ServiceDate && now >= day.Timetable.StartOf(day.Date)
            && !fleet.StillOut().Any(day.IsCarried)
            ? WithoutMisfits(
                new DayKey
                {
                    Timetable = day.Key.Timetable,
                    ServiceDate = day.Key.ServiceDate,
                    OriginDate = day.Key.ServiceDate,
                    Added = { day.Key.Added.Where(added => added.Train.ServiceDate == day.Key.ServiceDate) },
                    Paths = { day.Key.Paths.Where(path => path.Run.ServiceDate == day.Key.ServiceDate) },
                },
                day.Timetable)
            : null;
    }

    private static DayKey WithoutMisfits(DayKey key, LoadedTimetable timetable)
    {
        var origin = timetable.StartOf(ServiceDates.Parse(key.OriginDate));
        foreach (var misfit in key.Added.Where(added => !ExtraTrains.Fits(added, timetable.Railway, origin)).ToList())
            key.Added.Remove(misfit);
        return key;
    }
}
