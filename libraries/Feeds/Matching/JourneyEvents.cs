using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Feeds;

/// <summary>
/// A journey laid on its train's events, with what was observed kept apart from what is only forecast.
/// </summary>
internal sealed class JourneyEvents
{
    /// <summary>
    /// No train runs so far ahead of its time, so such a forecast is of another call or another train.
    /// </summary>
    private const int MostEarly = 900;

    private readonly TrainLookup _trainLookup;
    private readonly Journey _journey;
    private readonly TrainIndex _train;
    private readonly Dictionary<CallIndex, JourneyCall> _calls;
    private readonly SortedDictionary<int, ReportedEvent> _moments = [];

    public JourneyEvents(
        TrainLookup trainLookup, TrainIndex train, Journey journey, List<(CallIndex Row, JourneyCall Call)> calls)
    {
        _trainLookup = trainLookup;
        _train = train;
        _journey = journey;
        _calls = calls.ToDictionary();
        var listedFrom = journey.OmitsPast && calls is [var first, ..] ? first.Row : CallIndex.First;
        foreach (var row in trainLookup.RowsOf(train))
        {
            var call = _calls.GetValueOrDefault(row);
            bool isOnTheWay = !Rows[row].IsFirst && !Rows[row].IsLast;
            if (call is null && Rows[row].Call.Passes && isOnTheWay)
                continue;
            bool unlisted = call is null && journey.ListsEveryStop && row >= listedFrom;
            bool runsThrough = call?.Passes == true && !Rows[row].Call.Passes && isOnTheWay;
            var (arrival, departure) = MomentsAt(row, call);
            Enter(Events.Arrival(row), arrival, journey.Cancelled || unlisted || runsThrough);
            Enter(Events.Departure(row), departure, journey.Cancelled || unlisted || runsThrough);
            Doubt ??= call is null ? null : DoubtOfPlace(row, call);
        }

        DropImpossibleTimes();
        if (journey.CarriesDelays)
            CarryDelays();
    }

    /// <summary>The first thing of the journey that could not be used, in words that follow the train's name.</summary>
    public string? Doubt { get; private set; }

    public IEnumerable<(int Event, long Time, string Platform)> Observed =>
        _moments
            .Where(one => one.Value is { Happened: true, Time: not null })
            .Select(one => (one.Key, one.Value.Time!.Value, PlatformAt(Events.RowOf(one.Key))));

    private TimetableRow[] Rows => _trainLookup.Day.Rows;

    public TrainUpdate Update() => new()
    {
        Train = _trainLookup.Day.Runs[_train],
        Whole = _journey.Whole,
        Calls = { _moments.Keys.Select(Events.RowOf).Distinct().Select(At).OfType<CallUpdate>() },
    };

    private long Due(int id) => _trainLookup.Origin + Rows.Planned(id);

    private string NameAt(int id) => _trainLookup.Day.Railway.Stations[Rows[Events.RowOf(id)].Station].Name;

    // GTFS has an arrival at the first stop and a departure from the last, and a feed may give its delay for only
    // those.
    private (ReportedEvent Arrival, ReportedEvent Departure) MomentsAt(CallIndex row, JourneyCall? call)
    {
        var arrival = call?.Arrival ?? default;
        var departure = call?.Departure ?? default;
        if (!_journey.CarriesDelays)
            return (arrival, departure);
        if (Rows[row].IsFirst && departure is { Time: null, Delay: null })
        {
            long? ready = arrival.Time ?? ((arrival.Aimed ?? _trainLookup.Due(row)) + arrival.Delay);
            departure = departure with
            {
                Time = ready is { } time ? Math.Max(time, departure.Aimed ?? _trainLookup.Due(row)) : null,
            };
        }

        if (Rows[row].IsLast && arrival is { Time: null, Delay: null })
            arrival = arrival with { Time = departure.Time, Delay = departure.Delay };
        return (arrival, departure);
    }

    private string? DoubtOfPlace(CallIndex row, JourneyCall call)
    {
        var station = _trainLookup.Day.Railway.Stations[Rows[row].Station];
        if (call.Stop is not null && _trainLookup.StationOf(call).IsNone)
            return $"names the unknown stop {call}, which is taken for {station.Name} by its number";
        if (call.AssignedStop is { } assigned && _trainLookup.Station(assigned) != Rows[row].Station)
            return $"is assigned to {Formats.Names.Quote(assigned)}, which is no stop of {station.Name}";

        // The platforms that an import guesses have letters, and no feed can be expected to know them.
        bool areNumbered = station.Platforms.Any(platform => platform.Id.Any(char.IsAsciiDigit));
        return areNumbered && call.Platform is { } signed && PlatformAt(row) == ""
            ? $"is to use platform {Formats.Names.Quote(signed)}, which {station.Name} lacks"
            : null;
    }

    private void Enter(int id, ReportedEvent given, bool dropped)
    {
        if (Rows.Planned(id) == TimetableRow.NoTime)
            return;
        _moments[id] = (dropped && !given.Happened) || given is { Cancelled: true, Happened: false }
            ? new ReportedEvent(Cancelled: true)
            : given with
            {
                Time = given.Time ?? ((given.Aimed ?? Due(id)) + given.Delay),
                Cancelled = given.Cancelled is null ? null : false,
            };
    }

    // What was observed is trusted first. A forecast for anything before it is out of date.
    private void DropImpossibleTimes()
    {
        int lastSeen = _moments.LastOrDefault(one => one.Value.Happened).Key;
        long latest = 0;
        foreach (var (id, moment) in _moments.Where(one => one.Value.Time is not null).ToList())
        {
            bool isOutdated = !moment.Happened && id < lastSeen;
            bool isTooEarly = !moment.Happened && moment.Time < Due(id) - MostEarly;
            if (!isOutdated && !isTooEarly && moment.Time >= latest)
            {
                latest = moment.Time.Value;
                continue;
            }

            _moments[id] = moment with { Time = null, Happened = false };
            if (isTooEarly && !isOutdated)
                Doubt ??= TooEarly(id);
            else if (!isOutdated && moment.Time != moment.Aimed)
                Doubt ??= $"has times that run backwards at {NameAt(id)}";
        }
    }

    private string TooEarly(int id) => $"is expected at {NameAt(id)} over {MostEarly / 60} min before its timetable";

    // Where the feed gives a trip a timetable of its own, delays count from that, and it holds even where nothing is
    // expected.
    private void CarryDelays()
    {
        long? delay = _journey.Delay;
        int lastSeen = _moments.LastOrDefault(one => one.Value.Happened).Key;
        foreach (var (id, moment) in _moments.ToList())
        {
            if (id == lastSeen + 1 && moment.Time is null && SaysNoMoreAfter(lastSeen))
            {
                delay = null;
                continue;
            }

            long aimed = moment.Aimed ?? Due(id);
            delay = moment.Time - aimed ?? (_calls.GetValueOrDefault(Events.RowOf(id))?.NoData == true ? null : delay);
            if (moment.Time is not null || moment.Cancelled == true || id <= lastSeen
                || (delay is null && aimed == Due(id)))
            {
                continue;
            }

            long next = _moments.FirstOrDefault(later => later.Key > id && later.Value.Time is not null).Value.Time
                ?? long.MaxValue;
            long time = Math.Min(aimed + Math.Max(0, delay ?? 0), next);
            if (time < Due(id) - MostEarly)
                Doubt ??= TooEarly(id);
            else
                _moments[id] = moment with { Time = time };
        }
    }

    // A feed that has seen a train arrive, and has no data from its next stop on, does not expect it to leave either.
    private bool SaysNoMoreAfter(int seen) => seen > 0 && !Events.IsDeparture(seen)
        && _calls.Where(call => call.Key > Events.RowOf(seen)).OrderBy(call => call.Key).FirstOrDefault().Value
            is { NoData: true };

    private string PlatformAt(CallIndex row)
    {
        if (_calls.GetValueOrDefault(row) is not { } call)
            return "";
        string? stop = call.AssignedStop ?? call.Stop;
        var named = _trainLookup.PlatformOfStop(Rows[row].Station, stop);
        string signed = _trainLookup.Platform(Rows[row].Station, call.Platform);
        return named is not null && (signed == "" || named.Id != Rows[row].Call.Platform) ? named.Id : signed;
    }

    private CallUpdate? At(CallIndex row)
    {
        var arrival = _moments.GetValueOrDefault(Events.Arrival(row));
        var departure = _moments.GetValueOrDefault(Events.Departure(row));
        var call = new CallUpdate
        {
            Arrival = arrival is { Happened: false, Time: { } comes } ? new() { Seconds = comes } : null,
            Departure = departure is { Happened: false, Time: { } goes } ? new() { Seconds = goes } : null,
            Platform = departure.Happened ? "" : PlatformAt(row),
        };
        if (arrival.Cancelled is { } noArrival && (noArrival || !_journey.Whole))
            call.ArrivalCancelled = noArrival;
        if (departure.Cancelled is { } noDeparture && (noDeparture || !_journey.Whole))
            call.DepartureCancelled = noDeparture;
        return call.CalculateSize() == 0
            ? null
            : new(call)
            {
                Station = Rows[row].Call.Station,
                Visit = _trainLookup.Day.Railway.Timetable.VisitOf(row, EventKind.Departure),
            };
    }
}
