using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Sorts feeds' updates into forecasts and alterations, and gives them back as updates for a snapshot or another day.
/// </summary>
internal sealed class Updates(OperatingDay day, TrainRecords progress, TrackerSettings settings)
{
    private readonly Dictionary<TrainIndex, string> _alteredBy = [];

    public Forecasts Forecasts => field ??= new(day, progress, Alterations, 60 * settings.TakeOutMinutes);

    public Alterations Alterations { get; } = new(day, progress);

    public IEnumerable<TrainUpdate> All =>
        Forecasts.Trains.Union(Alterations.Trains)
            .Order()
            .Select(train => new TrainUpdate
            {
                Train = day.Runs[train],
                Whole = true,
                Source = _alteredBy.GetValueOrDefault(train, ""),
                Diversion = { Alterations.WayOf(train) },
                Calls =
                {
                    CallIndex
                        .Range(day.Railway.Timetable.FirstRow(train), day.Railway.Trains[train].Calls.Count)
                        .Select(At)
                        .OfType<CallUpdate>(),
                },
            });

    /// <summary>What the operator has decided, with the trains that an odd forecast takes out.</summary>
    public OperatorCuts Cuts()
    {
        var cuts = Alterations.Cuts();
        cuts.Legs.UnionWith(Forecasts.FindOdd());
        return cuts;
    }

    /// <returns>Whether anything is new, and whether the plan in force is to be thought through again.</returns>
    public (bool News, bool Upsets) Enter(
        TrainIndex train, List<(CallIndex Row, CallUpdate Call)> calls, Train? diversion, TrainUpdate update, int now)
    {
        var events = calls
            .SelectMany(at =>
                (IEnumerable<(int Id, CallUpdate Call)>)
                    [
                        (Events.Arrival(at.Row), at.Call), (Events.Departure(at.Row), at.Call),
                    ])
            .Where(one => day.Rows.Planned(one.Id) != TimetableRow.NoTime)
            .OrderBy(one => one.Id)
            .ToList();
        var times = from one in events
                    let time = one.Id % 2 == 0 ? one.Call.Arrival : one.Call.Departure
                    where time is not null
                    select (one.Id, day.Seconds(time));
        var flags = from one in events
                    where one.Id % 2 == 0 ? one.Call.HasArrivalCancelled : one.Call.HasDepartureCancelled
                    select (one.Id, one.Id % 2 == 0 ? one.Call.ArrivalCancelled : one.Call.DepartureCancelled);
        var (changed, eased) = Forecasts.Enter(train, times, update.Whole, now);
        bool replaces = update.Whole && _alteredBy.GetValueOrDefault(train, update.Source) == update.Source;
        bool altered = Alterations.Enter(train, flags, replaces) | Alterations.Divert(train, diversion, replaces);
        bool moved = false;
        var named = calls.FindAll(at => at.Call.Platform != "");
        var unnamed = CallIndex
            .Range(day.Railway.Timetable.FirstRow(train), day.Railway.Trains[train].Calls.Count)
            .Except(named.Select(at => at.Row));
        foreach (var row in unnamed.Where(row =>
            replaces && !progress.HasBegun(row) && Alterations.Platforms.ContainsKey(row)))
        {
            eased |= Alterations.Platforms.Remove(row) | progress.Routed.Remove(row);
        }

        foreach (var (row, call) in named)
            moved |= Move(row, call.Platform);
        if (altered || (moved && replaces))
            _alteredBy[train] = update.Source;
        return (changed || eased || altered || moved, eased || altered);
    }

    private bool Move(CallIndex row, string platform)
    {
        bool asTimetabled = platform == day.Rows[row].Call.Platform && !Alterations.Platforms.ContainsKey(row);
        if (asTimetabled || progress.IsReported(Events.Departure(row))
            || Alterations.Platforms.GetValueOrDefault(row) == platform)
        {
            return false;
        }

        Alterations.Platforms[row] = platform;
        progress.Route(row, platform);

        // Where its unit stands was only a guess.
        var timetable = day.Railway.Timetable;
        if (day.Rows[row].IsFirst
            && timetable.Previous(day.Rows[row].Train) is { Exists: true } bringing
            && timetable.LastRow(bringing) is var end
            && day.Rows[end].Call.Platform == day.Rows[row].Call.Platform
            && progress.HasBegun(end)
            && !progress.IsReported(Events.Arrival(end))
            && !Alterations.Platforms.ContainsKey(end))
        {
            progress.Route(end, platform);
        }

        return true;
    }

    private CallUpdate? At(CallIndex row)
    {
        var arrival = Events.Arrival(row);
        var departure = Events.Departure(row);
        var call = new CallUpdate
        {
            Arrival = Forecasts[arrival] > 0 ? day.Instant(Forecasts[arrival]) : null,
            Departure = Forecasts[departure] > 0 ? day.Instant(Forecasts[departure]) : null,
            Platform = Alterations.Platforms.GetValueOrDefault(row, ""),
        };
        if (Alterations.IsCancelled(arrival))
            call.ArrivalCancelled = true;
        if (Alterations.IsCancelled(departure))
            call.DepartureCancelled = true;
        return call.CalculateSize() == 0
            ? null
            : new(call)
            {
                Station = day.Rows[row].Call.Station,
                Visit = day.Railway.Timetable.VisitOf(row, EventKind.Departure),
            };
    }
}
