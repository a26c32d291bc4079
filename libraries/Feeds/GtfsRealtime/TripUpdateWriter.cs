using System.Globalization;
using RailOps.Model;
using RailOps.Operations;
using Service = RailOps.Feeds.GtfsRealtime.StopTimeProperties.Types.Service;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// One train's news as trip updates. Its cancellations part it into rides: the first keeps the trip, and each further
/// one is a new trip.
/// </summary>
/// <param name="planned">When the plan was made, in POSIX seconds. What it has after that is a forecast.</param>
internal sealed class TripUpdateWriter(OperatingDay day, AnnouncedTrain news, long planned)
{
    private readonly Train _train = day.Railway.FindTrain(day.IdOf(news.Run)!)! with { Id = news.Run.Id };

    /// <summary>The train's updates and modifications, until both its plan and its timetable are over.</summary>
    public IEnumerable<FeedEntity> Entities(long now)
    {
        int ends = news.Calls.Select(call => call.Arrival).Append(_train.Calls[^1].Arrival)
            .Max(time => time?.Seconds ?? 0);
        if (day.Instant(ends).Seconds < now)
            yield break;

        // A ride of which nothing may be told yet stays with the trip, as stops without data.
        var rides = Rides().Where(ride => ride.Count(IsStop) > 1).ToList();
        var further = rides.Skip(1).Where(ride => ride.Exists(HasTime)).ToList();
        if (_train.IsExtra)
        {
            foreach (var ride in rides.Take(1))
                yield return New(ride, _train.Id);
        }
        else
        {
            var withTrip = rides.Except(further).SelectMany(ride => ride).ToList();
            var diversion = withTrip.Contains(news.DivertedBy?.Replaces!.FromCall ?? -1)
                ? DiversionWriter.For(day, news, now)
                : null;
            foreach (var listed in _train.Listings())
            {
                var plain = Entity(listed.Id, withTrip is []
                    ? Update(listed, TripRelationship.Canceled)
                    : Scheduled(listed, withTrip));
                yield return plain;
                foreach (var entity in diversion?.Entities(listed, plain) ?? [])
                    yield return entity;
            }

            if (diversion is not null)
                yield return diversion.Shape;
        }

        foreach (var ride in further)
            yield return New(ride, $"{_train.Id}+{news.PieceOf(ride[0])}");
    }

    /// <summary>The trips by which GTFS lists the train.</summary>
    public IEnumerable<TripDescriptor> Trips() =>
        _train.Listings().Select(listed => Update(listed, TripRelationship.Scheduled).Trip);

    private static StopTimeEvent EventAt(long time, long due, int? uncertainty)
    {
        var told = new StopTimeEvent { Time = time, Delay = (int)(time - due) };
        if (uncertainty is { } seconds)
            told.Uncertainty = seconds;
        return told;
    }

    // A new trip has no timetable that it could be late for.
    private static StopTimeEvent WithoutDelay(StopTimeEvent told)
    {
        told.ClearDelay();
        return told;
    }

    // Each ride lists the calls of one run of legs that is not known to be cancelled.
    private IEnumerable<List<int>> Rides()
    {
        List<int> ride = [];
        for (int call = 0; call < news.Calls.Count; call++)
        {
            ride.Add(call);
            if (call < news.Calls.Count - 1 && !news.IsCancelled(call))
                continue;
            yield return ride;
            ride = [];
        }
    }

    private bool HasTime(int call) => (news.Arrival(call) ?? news.Departure(call)) is not null;

    private bool IsSkipped(int call) => news.Calls[call].Skip && HasTime(call);

    private bool IsStop(int call) => (!_train.Calls[call].Passes || news.Calls[call].AddsStop) && !IsSkipped(call);

    private long Instant(ServiceTime? time) => day.Instant(time!.Value.Seconds).Seconds;

    private long DueIn(int call) => Instant(call == 0 ? _train.Calls[call].Departure : _train.Calls[call].Arrival);

    private long DueOut(int call) =>
        Instant(call == news.Calls.Count - 1 ? _train.Calls[call].Arrival : _train.Calls[call].Departure);

    private FeedEntity Entity(string id, TripUpdate update) =>
        new() { Id = $"{news.Run.ServiceDate}/{id}", TripUpdate = update };

    private TripUpdate Update(Train listed, TripRelationship relationship, long? leaves = null)
    {
        var date = ServiceDates.Parse(news.Run.ServiceDate);
        var trip = new TripDescriptor
        {
            TripId = listed.Trip ?? listed.Id,
            StartDate = date.ToString("yyyyMMdd", CultureInfo.InvariantCulture),
        };
        if (listed.Route is { } route)
            trip.RouteId = route;
        if (listed.Direction is { } direction)
            trip.DirectionId = (uint)direction;

        // A trip that repeats may not be called SCHEDULED unless its times are exact, which is also what saying nothing
        // means.
        if (listed.Trip is null || relationship != TripRelationship.Scheduled)
            trip.ScheduleRelationship = relationship;
        if ((leaves ?? (listed.Trip is null ? null : DueOut(0)))
            - day.Timetable.Zone.StartOf(date).ToUnixTimeSeconds() is { } start)
        {
            trip.StartTime = $"{start / 3600:00}:{start / 60 % 60:00}:{start % 60:00}";
        }

        return new TripUpdate { Trip = trip, Timestamp = (ulong)planned };
    }

    // A row that trains only pass is listed too, or a consumer would carry an earlier delay to it and see time run
    // backwards.
    private TripUpdate Scheduled(Train listed, List<int> ridden)
    {
        var update = Update(listed, TripRelationship.Scheduled);
        var rows = StopTimes.Of(listed);
        var timed = Timed(rows.Where(call => ridden.Contains(call) && HasTime(call) && !IsSkipped(call)));
        foreach (int index in rows)
        {
            var call = listed.Calls[index];
            var untimed = ridden.Contains(index) && !IsSkipped(index)
                ? StopRelationship.NoData
                : StopRelationship.Skipped;
            var told = timed.GetValueOrDefault(index) ?? new() { ScheduleRelationship = untimed };
            if (call.Sequence is { } sequence)
                told.StopSequence = (uint)sequence;
            if (timed.ContainsKey(index) && told.HasStopSequence && PlatformAt(index) != call.Platform
                && StopAt(index) is { } moved)
            {
                (told.StopTimeProperties ??= new()).AssignedStopId = moved;
            }
            else
            {
                told.StopId = call.Stop ?? (call.Sequence is null ? AnyStopAt(call.Station) : call.Station);
            }

            update.StopTimeUpdate.Add(told);
        }

        return update;
    }

    private FeedEntity New(List<int> ride, string id)
    {
        var stops = ride.FindAll(IsStop);
        var timed = Timed(stops.Where(HasTime));
        long leaves = timed.GetValueOrDefault(stops[0])?.Departure.Time ?? DueOut(stops[0]);
        var update = Update(_train with { Id = id, Trip = null }, TripRelationship.New, leaves);
        foreach (var (index, call) in stops.Index())
        {
            var told = timed.TryGetValue(call, out var known)
                ? new StopTimeUpdate
                {
                    ScheduleRelationship = StopRelationship.Scheduled,
                    Arrival = WithoutDelay(known.Arrival),
                    Departure = WithoutDelay(known.Departure),
                }
                : new StopTimeUpdate
                {
                    ScheduleRelationship = StopRelationship.NoData,
                    Arrival = new() { ScheduledTime = DueIn(call) },
                    Departure = new() { ScheduledTime = DueOut(call) },
                };
            told.StopSequence = (uint)index + 1;
            told.StopId = StopAt(call) ?? _train.Calls[call].Stop ?? AnyStopAt(_train.Calls[call].Station);
            update.StopTimeUpdate.Add(told);
        }

        return Entity(id, update);
    }

    // GTFS has both times at every stop, so an update must too, even where the train starts or ends.
    // Times must rise from stop to stop, though a timetable in whole minutes may give two the same.
    private Dictionary<int, StopTimeUpdate> Timed(IEnumerable<int> calls)
    {
        var timed = new Dictionary<int, StopTimeUpdate>();
        long latest = 0L;
        foreach (int call in calls)
        {
            bool startsHere = call > 0 && news.IsCancelled(call - 1);
            bool endsHere = call < news.Calls.Count - 1 && news.IsCancelled(call);
            long comes = Math.Max(latest + 1, Instant(news.Arrival(call) ?? news.Departure(call)));
            long goes = news.Departure(call) is { } departure ? Instant(departure)
                : news.KnowsPlatform(call) ? comes : DueOut(call);
            latest = Math.Max(comes, goes);
            int? arrivalError = news.Uncertainty(call, EventKind.Arrival);
            int? departureError = news.Uncertainty(call, EventKind.Departure);
            timed[call] = new StopTimeUpdate
            {
                ScheduleRelationship = StopRelationship.Scheduled,
                Arrival = EventAt(comes, DueIn(call), news.Arrival(call) is null ? departureError : arrivalError),
                Departure = EventAt(latest, DueOut(call), news.Departure(call) is null ? arrivalError : departureError),
                StopTimeProperties = startsHere ? new() { DropOffType = Service.None }
                    : endsHere ? new() { PickupType = Service.None }
                    : news.Calls[call].AddsStop ? new() { PickupType = Service.Regular, DropOffType = Service.Regular }
                    : null,
            };
        }

        return timed;
    }

    private string? PlatformAt(int call) =>
        (news.KnowsPlatform(call) ? news.Calls[call].Platform : null) ?? _train.Calls[call].Platform;

    private string? StopAt(int call) =>
        day.Railway.FindStation(_train.Calls[call].Station)!.FindPlatform(PlatformAt(call) ?? "")?.Stop;

    // A stop time must name a platform, and never the station that it belongs to.
    private string AnyStopAt(string station) =>
        Array.Find(day.Rows, row => row.Call.Stop is not null && row.Call.Station == station).Call?.Stop ?? station;
}
