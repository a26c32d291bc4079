using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// A train's diversion as trip modifications. A diversion has no stops of its own, so they only take out those that it
/// misses, and a shape tells the way.
/// </summary>
internal sealed class DiversionWriter
{
    private readonly int _from, _to, _slower;
    private readonly string? _alert;

    private DiversionWriter(Timetable timetable, Train path, FeedEntity shape, string? alert)
    {
        (_, _from, _to) = path.Replaces!;
        _alert = alert;
        Shape = shape;
        _slower = timetable.SlowerBy(timetable.Find(path.Id, "train"));
    }

    /// <summary>The train's whole way, from station to station.</summary>
    public FeedEntity Shape { get; }

    /// <summary>
    /// The writer for a train, or null if it is not diverted. It is also null unless both ends of the diversion have a
    /// position, since trip modifications must have a shape.
    /// </summary>
    public static DiversionWriter? For(OperatingDay day, AnnouncedTrain news, long now)
    {
        if (news.DivertedBy is not { Replaces: var (id, from, to) } path
            || PositionOf(path.Calls[0]) is null || PositionOf(path.Calls[^1]) is null)
        {
            return null;
        }

        var train = day.Railway.FindTrain(id)!;
        var way = train.Calls.Take(from).Concat(path.Calls).Concat(train.Calls.Skip(to + 1));

        // The path's id changes with its way, so a consumer that keeps shapes never has a stale one.
        string name = $"shape/{news.Run.ServiceDate}/{day.RunOf(path.Id).Id}";
        string polyline = Polyline.Encode(way.Select(PositionOf).OfType<(double, double)>());
        var shape = new FeedEntity { Id = name, Shape = new() { ShapeId = name, EncodedPolyline = polyline } };
        string? alert = AlertWriter.IsToCome(day, news, to, now) ? AlertWriter.IdOfDiversion(news) : null;
        return new(day.Railway.Timetable, path, shape, alert);

        (double, double)? PositionOf(TrainCall call) =>
            day.Railway.FindStation(call.Station) is { Latitude: { } latitude, Longitude: { } longitude }
                ? (latitude, longitude)
                : null;
    }

    /// <summary>The modifications of one trip that lists the train, and the update of the trip as modified.</summary>
    /// <param name="plain">The trip's update for those who know only the timetable.</param>
    public IEnumerable<FeedEntity> Entities(Train listed, FeedEntity plain)
    {
        var trip = plain.TripUpdate.Trip;
        var rows = StopTimes.Of(listed).Zip(plain.TripUpdate.StopTimeUpdate, (call, told) => (call, told)).ToList();
        var missed = rows.FindAll(row => row.call > _from && row.call < _to);
        var modification = new Modification
        {
            StartStopSelector = SelectorOf(rows.First(row => row.call > _from).told),
            EndStopSelector = missed is [.., var last] ? SelectorOf(last.told) : null,
            PropagatedModificationDelay = _slower,
        };
        if (_alert is not null)
            modification.ServiceAlertId = _alert;
        var selected = new TripModifications.Types.SelectedTrips { TripIds = { trip.TripId }, ShapeId = Shape.Id };
        var modifications = new TripModifications
        {
            SelectedTrips = { selected },
            ServiceDates = { trip.StartDate },
            Modifications = { modification },
        };
        var selector = new ModifiedTripSelector
        {
            ModificationsId = $"modifications/{plain.Id}",
            AffectedTripId = trip.TripId,
            StartDate = trip.StartDate,
        };
        if (trip.HasStartTime)
        {
            modifications.StartTimes.Add(trip.StartTime);
            selector.StartTime = trip.StartTime;
        }

        // Nothing else may name the trip, or those who know no modifications would take these numbers for its own.
        var update = new TripUpdate
        {
            Trip = new() { ModifiedTrip = selector },
            Timestamp = plain.TripUpdate.Timestamp,
            StopTimeUpdate =
            {
                rows.Where(row => row.call <= _from || row.call >= _to)
                    .Select((row, place) => AsModified(row.told, place + 1, row.call >= _to ? _slower : 0)),
            },
        };
        return
        [
            new() { Id = selector.ModificationsId, TripModifications = modifications },
            new() { Id = $"modified/{plain.Id}", TripUpdate = update },
        ];
    }

    private static StopSelector SelectorOf(StopTimeUpdate stop) =>
        stop.HasStopSequence ? new() { StopSequence = stop.StopSequence } : new() { StopId = stop.StopId };

    // A modified trip numbers its stops anew, and is late only beyond its own later timetable.
    private static StopTimeUpdate AsModified(StopTimeUpdate plain, int sequence, int later)
    {
        var stop = new StopTimeUpdate(plain) { StopSequence = (uint)sequence };
        stop.Arrival?.Delay -= later;
        stop.Departure?.Delay -= later;
        return stop;
    }
}
