using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>Finds the diversions that a batch tells of, and that the day has no path for yet.</summary>
internal sealed class UnplannedDiversions(OperatingDay day, Matcher matcher, TrainRecords progress, Day plan)
{
    /// <summary>A train is taken to need at least this share of the usual running time.</summary>
    private const double Quickest = 0.7;

    /// <summary>A report that is so many seconds later than the train could have been there is of another.</summary>
    private const int MostLate = 3 * 3600;

    public List<NewPath> In(ReportBatch batch, Timestamp now)
    {
        var announced = batch.Updates.Where(update => update.Diversion.Count > 0)
            .Select(update => matcher.DiversionOf(update, day.Seconds(now), out _));
        var seen = batch.Reports.Select(report => ShownBy(report, day.Seconds(now)));
        var paths = announced.Concat(seen).OfType<Train>().DistinctBy(path => path.Replaces!.Train);
        return [.. paths.Where(path => day.Railway.FindTrain(path.Id) is null).Select(day.Record)];
    }

    private Train? ShownBy(TrainReport report, int now)
    {
        int time = report.Time is null ? now : Math.Min(day.Seconds(report.Time), now);
        var station = matcher.StrayStation(report, time, plan);
        return station.IsNone
            ? null
            : matcher.Trains(report.Train).Select(train => Through(train, station, time)).OfType<Train>()
                .FirstOrDefault();
    }

    // A report off its way may as well be of another train, so it is believed only if this one could be there by now.
    private Train? Through(TrainIndex train, StationIndex station, int time)
    {
        var calls = day.Railway.Timetable.CallsOf(train).ToList();
        var seen = calls.LastOrDefault(row => progress.IsReported(Events.Arrival(row)), calls[0]);
        int late = seen == calls[0] ? 0 : Math.Max(0, progress[Events.Arrival(seen)] - day.Rows[seen].Arrival);
        var found = new Detours(day, train).Through([station], seen).FirstOrDefault(detour =>
            time - day.Rows[detour.From].Departure - late - (Quickest * detour.Outward) is >= 0 and <= MostLate);
        return found is null ? null : NewPaths.Diversion(day.Railway, day.Railway.Trains[train].Id, found.Way);
    }
}
