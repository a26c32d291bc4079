using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Converts diversions and empty runs between messages and the paths of a day's railway.</summary>
public static class PathRecords
{
    /// <summary>The record of a path, which need not be one of the day's yet.</summary>
    public static NewPath Record(this OperatingDay day, Train path)
    {
        var record = new NewPath { Stations = { path.Calls.Select(call => call.Station) } };
        if (path.Replaces is { } replaced)
        {
            record.Diverted = day.RunOf(replaced.Train);
            record.Run = new TrainRun(record.Diverted) { Id = record.Diverted.Id + path.Id[replaced.Train.Length..] };
            return record;
        }

        record.Run = day.Railway.FindTrain(path.Id) is null
            ? new TrainRun { ServiceDate = day.Key.ServiceDate, Id = path.Id }
            : day.RunOf(path.Id);
        record.Stock = path.Stock ?? "";
        record.Departure = day.Instant(path.Calls[0].Departure!.Value.Seconds);
        return record;
    }

    /// <summary>The paths that a plan of this day uses.</summary>
    public static IEnumerable<NewPath> PathsOf(this OperatingDay day, Plan plan) =>
        from entry in plan.Trains
        let train = day.Railway.FindTrain(entry.Id)!
        where train.IsNewPath && entry.Calls.Any(call => call.Departure is not null)
        select day.Record(train);

    /// <summary>Makes the path on a railway that has the day's other trains. It is null if it does not fit.</summary>
    internal static Train? Build(NewPath path, Railway railway, DayKey key, DateTimeOffset origin)
    {
        try
        {
            if (path.Diverted is { } run)
                return NewPaths.Diversion(railway, DayComposition.IdOf(run, key), path.Stations);
            int leaves = (int)Math.Max(0, path.Departure.Seconds - origin.ToUnixTimeSeconds());
            string? stock = path.Stock == "" ? null : path.Stock;
            return NewPaths.EmptyRun(railway, DayComposition.IdOf(path.Run, key), stock, path.Stations, leaves);
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
