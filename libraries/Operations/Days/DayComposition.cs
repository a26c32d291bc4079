using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Puts the trains of overlapping service days into one railway. A train of an earlier day has its date in its id.
/// </summary>
public static class DayComposition
{
    public static (Railway Railway, TrainRun[] Runs) Of(
        DayKey key, IReadOnlyDictionary<string, LoadedTimetable> timetables, DateTimeOffset origin)
    {
        var (railway, runs) = Trains(key, timetables, origin);
        var paths = key.Paths.Select(path => (path.Run, Train: PathRecords.Build(path, railway, key, origin)))
            .Where(path => path.Train is not null && railway.FindTrain(path.Train.Id) is null)
            .ToList();
        return paths.Count == 0
            ? (railway, runs)
            : (railway.With(paths.Select(path => path.Train!)), [.. runs, .. paths.Select(path => path.Run)]);
    }

    public static string IdOf(TrainRun run, DayKey key) =>
        run.ServiceDate == key.ServiceDate ? run.Id : $"{run.Id}@{run.ServiceDate}";

    /// <summary>
    /// What is left of a train on a clock that starts while it runs: its calls from the first that it then leaves.
    /// </summary>
    public static Train Remainder(Train train, int seconds) =>
        Shifted(
            train with
            {
                Calls =
                [
                    .. train.Calls.SkipWhile(call => (call.Departure ?? call.Arrival)!.Value.Seconds + seconds < 0),
                ],
            },
            seconds);

    /// <summary>
    /// Whether a train of another timetable can run on this railway's stations, sections and platforms.
    /// </summary>
    public static bool Fits(Train train, Railway railway)
    {
        try
        {
            var alone = train with { Next = null, Couplings = [] };
            railway.Network.Signalling.RequireTimeFor(new Timetable(railway.Network, [alone]));
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static (Railway Railway, TrainRun[] Runs) Trains(
        DayKey key, IReadOnlyDictionary<string, LoadedTimetable> timetables, DateTimeOffset origin)
    {
        var current = timetables[key.Timetable];
        var railway = current.Railway;
        TrainRun[] own =
            [.. railway.Trains.Select(train => new TrainRun { ServiceDate = key.ServiceDate, Id = train.Id })];
        int shift = Shift(current, key.ServiceDate);
        var originDate = ServiceDates.Parse(key.OriginDate);
        var dated = railway.On(originDate, current.Zone.Id);
        if (shift == 0 && key.Carried.Count + key.Added.Count == 0)
            return (dated, own);

        var carried = key.Carried.Select(entry => entry.Train).ToHashSet();
        var added = key.Added.Select(train => ExtraTrains.Build(train, railway, origin) with
        {
            Id = IdOf(train.Train, key),
            EarlierDate = train.Train.ServiceDate == key.ServiceDate ? null : train.Train.ServiceDate,
        });
        return (
            dated.With(
                [.. railway.Trains.Select(train => Shifted(train, shift)), .. key.Carried.Select(Carried), .. added]),
            [.. own, .. key.Carried.Select(entry => entry.Train), .. key.Added.Select(entry => entry.Train)]);

        int Shift(LoadedTimetable timetable, string date) =>
            (int)(timetable.StartOf(ServiceDates.Parse(date)) - origin).TotalSeconds;

        Train Carried(CarriedTrain entry)
        {
            var timetable = timetables[entry.Timetable];
            var date = entry.Train.ServiceDate;
            var train = timetable.Railway.FindTrain(entry.Train.Id)!;
            bool goesOn = train.Next is not null && IsCarried(train.Next);
            var couplings = train.Couplings.Where(coupling => key.OriginDate == date && IsCarried(coupling.With));
            int seconds = Shift(timetable, date);
            var shifted = key.OriginDate == date ? Shifted(train, Math.Max(0, seconds)) : Remainder(train, seconds);
            return shifted with
            {
                Id = $"{train.Id}@{date}",
                EarlierDate = date,
                Next = goesOn ? $"{train.Next}@{date}" : null,
                Couplings = [.. couplings.Select(coupling => coupling with { With = $"{coupling.With}@{date}" })],
            };

            bool IsCarried(string id) => carried.Contains(new TrainRun { ServiceDate = date, Id = id });
        }
    }

    internal static Train Shifted(Train train, int seconds) => seconds == 0
        ? train
        : train with
        {
            Shift = train.Shift + seconds,
            Calls =
            [
                .. train.Calls.Select(call =>
                    call with { Arrival = call.Arrival + seconds, Departure = call.Departure + seconds }),
            ],
        };
}
