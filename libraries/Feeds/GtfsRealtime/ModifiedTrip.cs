using RailOps.Model;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>A trip's timetable as its modifications leave it, and the trip's updates laid on that.</summary>
internal sealed class ModifiedTrip
{
    private readonly TrainLookup _trainLookup;
    private readonly Listing _listing;
    private readonly List<int> _rows;

    // These are in the order of travel, with the stops that are taken out still among them.
    private readonly List<Stop> _stops = [];

    private ModifiedTrip(TrainLookup trainLookup, Listing listing)
    {
        _trainLookup = trainLookup;
        _listing = listing;
        _rows = StopTimes.Of(listing.Listed);
    }

    /// <summary>The stations of the diversion that its shape shows, if any.</summary>
    public IReadOnlyList<string>? Way { get; set; }

    /// <summary>What of the modifications is not understood, in words that follow the train's name.</summary>
    public string? Doubt { get; set; }

    /// <summary>It is null if a modification names a stop that the trip lacks, or overlaps another.</summary>
    public static ModifiedTrip? Of(TrainLookup trainLookup, Listing listing, IEnumerable<Modification> modifications)
    {
        var trip = new ModifiedTrip(trainLookup, listing);
        int next = 0;
        int later = 0;
        foreach (var modification in modifications.OrderBy(one => trip.PlaceOf(one.StartStopSelector, 0)))
        {
            int first = trip.PlaceOf(modification.StartStopSelector, next);
            if (first < 0)
                return null;
            int end = modification.EndStopSelector is { } last ? trip.PlaceOf(last, first) + 1 : first;
            if (end == 0 && modification.EndStopSelector is not null)
                return null;
            trip.Keep(next..first, later);
            trip.Replace(first, end, modification.ReplacementStops, later);
            later += modification.PropagatedModificationDelay;
            next = end;
        }

        trip.Keep(next.., later);
        return trip;
    }

    /// <summary>An update of the modified trip, whose stops count from 1 and whose delays from its own times.</summary>
    public Journey WithOwnUpdate(Journey update)
    {
        var served = _stops.FindAll(stop => !stop.IsTakenOut);
        Dictionary<Stop, JourneyCall> told = [];
        int next = 0;
        foreach (var call in update.Calls)
        {
            var station = _trainLookup.StationOf(call);
            int place = call.Sequence - 1 ?? -1;
            if (place < 0 || place >= served.Count || (station.Exists && served[place].Station != station))
                place = served.FindIndex(next, stop => station.Exists && stop.Station == station);
            if (place >= 0 && told.TryAdd(served[place], call))
                next = place + 1;
        }

        return With(update, told, byOwnTimes: true);
    }

    /// <summary>An update of the trip as timetabled, which holds for the stops that are left of that.</summary>
    public Journey WithPlainUpdate(Journey update)
    {
        Dictionary<Stop, JourneyCall> told = [];
        foreach (var (row, call) in Alignment.Of(_trainLookup, _listing, update.Calls, _ => { }))
        {
            if (_stops.Find(stop => stop.Call == _trainLookup.Day.CallOf(row)) is { } stop)
                told[stop] = stop.Replacement is null ? call : call with { Stop = null };
        }

        return With(update, told, byOwnTimes: update is { Calls: [], Delay: null });
    }

    private Journey With(Journey update, Dictionary<Stop, JourneyCall> told, bool byOwnTimes)
    {
        var calls = from stop in _stops
                    where told.ContainsKey(stop) || stop.Call is not { } call || !_listing.Listed.Calls[call].Passes
                    select CallAt(stop, told.GetValueOrDefault(stop) ?? new(null), byOwnTimes);
        string? misfit = told.Count < update.Calls.Count ? "has an update for a stop that it does not make" : null;
        return update with { Calls = [.. calls], Diversion = Way, Doubt = update.Doubt ?? Doubt ?? misfit };
    }

    private JourneyCall CallAt(Stop stop, JourneyCall told, bool byOwnTimes)
    {
        var own = stop.Call is { } call ? _listing.Listed.Calls[call] : null;
        return told with
        {
            Stop = told.Stop ?? stop.Replacement ?? (own!.Sequence is null ? own.Station : null),
            Sequence = own?.Sequence,
            Arrival = Moment(told.Arrival, stop.Arrival),
            Departure = Moment(told.Departure, stop.Departure),
        };

        ReportedEvent Moment(ReportedEvent given, long? aimed) =>
            stop.IsTakenOut ? new(Cancelled: true) : given with { Aimed = given.Aimed ?? (byOwnTimes ? aimed : null) };
    }

    /// <summary>Which of the trip's stop times a selector means, from a given one on. It is -1 for none.</summary>
    private int PlaceOf(StopSelector? selector, int from) => selector is null
        ? -1
        : _rows.FindIndex(from, call => selector.HasStopSequence
            ? _listing.Listed.Calls[call].Sequence == selector.StopSequence
            : RowAt(call).Station == _trainLookup.Station(selector.StopId));

    private TimetableRow RowAt(int call) =>
        _trainLookup.Day.Rows[_trainLookup.Day.Railway.Timetable.FirstRow(_listing.Train) + call];

    private long DueIn(int call) =>
        _trainLookup.Origin + (call == 0 ? RowAt(call).Departure : RowAt(call).Arrival);

    private void Keep(Range places, int later) => _stops.AddRange(
        from call in _rows[places]
        let row = RowAt(call)
        select new Stop(call, row.Station)
        {
            Arrival = DueIn(call) + later,
            Departure = _trainLookup.Origin + Math.Max(row.Arrival, row.Departure) + later,
        });

    // A replacement at a station of the stretch itself is no diversion, but the train's own call at another stop.
    private void Replace(int first, int end, IEnumerable<ReplacementStop> replacements, int later)
    {
        long reference = DueIn(_rows[Math.Max(0, first - 1)]) + later;
        int next = first == 0 ? 0 : _rows[first - 1] + 1;
        int beyond = end < _rows.Count ? _rows[end] : _listing.Listed.Calls.Count;
        foreach (var replacement in replacements)
        {
            var station = _trainLookup.Station(replacement.StopId);
            int? own = Enumerable.Range(next, beyond - next).Cast<int?>()
                .FirstOrDefault(call => RowAt(call!.Value).Station == station);
            if (own is { } call)
            {
                TakeOut(call);
                next = call + 1;
            }

            long? due = replacement.HasTravelTimeToStop ? reference + replacement.TravelTimeToStop : null;
            _stops.Add(new Stop(own, station) { Replacement = replacement.StopId, Arrival = due, Departure = due });
        }

        TakeOut(beyond);

        void TakeOut(int before) => _stops.AddRange(
            _rows.Where(call => call >= next && call < before)
                .Select(call => new Stop(call, RowAt(call).Station) { IsTakenOut = true }));
    }

    /// <param name="call">The train's own call there, if it has one.</param>
    private sealed class Stop(int? call, StationIndex station)
    {
        public int? Call => call;

        public StationIndex Station => station;

        /// <summary>The stop's id, if a modification has put it in.</summary>
        public string? Replacement { get; init; }

        public bool IsTakenOut { get; init; }

        /// <summary>The modified timetable's time, in POSIX seconds.</summary>
        public long? Arrival { get; init; }

        /// <inheritdoc cref="Arrival"/>
        public long? Departure { get; init; }
    }
}
