using Google.Protobuf;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>Reads a dataset's trip modifications and shapes, for the day's trips that they select.</summary>
internal sealed class ModificationReader
{
    private readonly FeedBatchBuilder _builder;
    private readonly ILookup<string, Shape> _shapes;
    private readonly Dictionary<Listing, (FeedEntity Entity, ModifiedTrip Trip)> _trips = [];

    public ModificationReader(Dataset dataset, FeedBatchBuilder builder)
    {
        _builder = builder;
        var present = dataset.Entities.FindAll(entity => !entity.IsDeleted);
        _shapes = present.Select(entity => entity.Shape).OfType<Shape>().ToLookup(shape => shape.ShapeId);
        foreach (var entity in present.Where(entity => entity.TripModifications is not null))
            builder.Guard(() => Read(entity), () => entity.ToByteArray());
    }

    /// <summary>Each modified trip as a journey of which nothing else is known, with its entity.</summary>
    public IEnumerable<(FeedEntity Entity, Journey Journey, Listing Listing)> WithoutUpdates =>
        _trips.Select(one => (one.Value.Entity, one.Value.Trip.WithPlainUpdate(JourneyOf(one.Key)), one.Key));

    public bool HasAny => _trips.Count > 0;

    private TrainLookup TrainLookup => _builder.TrainLookup;

    /// <summary>The trip as modified, or null if it is not.</summary>
    public ModifiedTrip? Of(Listing? listing) => listing is null ? null : _trips.GetValueOrDefault(listing).Trip;

    private void Read(FeedEntity entity)
    {
        var given = entity.TripModifications;
        var dates = given.ServiceDates.Select(TripNames.DateOf).ToList();
        var starts = given.StartTimes.Select(start => (long?)TripNames.StartOf(start)?.Seconds).ToList();
        var selected = from trips in given.SelectedTrips
                       from listing in trips.TripIds.SelectMany(TrainLookup.WithId)
                       where dates is [] || dates.Contains(DateOf(listing))
                       where starts is [] || starts.Contains(TrainLookup.Leaves(listing.Train))
                       select (listing, trips.ShapeId);
        bool hasNewStops = given.Modifications.Any(one => one.ReplacementStops.Count > 0);
        bool isOurs = false;
        foreach (var (listing, shape) in selected)
        {
            isOurs = true;
            if (ModifiedTrip.Of(TrainLookup, listing, given.Modifications) is not { } trip)
                _builder.NotUnderstood($"{JourneyOf(listing)} has trip modifications that do not fit its stops");
            else if (!_trips.TryAdd(listing, (entity, trip)))
                _builder.NotUnderstood($"{JourneyOf(listing)} is modified twice, and only the first is used");
            else if (shape != "")
                Follow(shape, listing, trip, hasNewStops);
        }

        if (!isOurs)
            _builder.Ignored();
    }

    private void Follow(string shape, Listing listing, ModifiedTrip trip, bool hasNewStops)
    {
        // The shapes of the timetable are not kept, but new stops show the way too.
        if (_shapes[shape].Select(known => Polyline.Decode(known.EncodedPolyline)).FirstOrDefault() is not { } points)
        {
            trip.Doubt = hasNewStops ? null : $"follows the shape {Names.Quote(shape)}, which the feed does not draw";
            return;
        }

        trip.Way = new ShapeFollower(TrainLookup.Day.Railway, listing.Listed, points).Diversion();
    }

    private DateOnly DateOf(Listing listing) => ServiceDates.Parse(TrainLookup.Day.Runs[listing.Train].ServiceDate);

    private Journey JourneyOf(Listing listing) => new(listing.Listed.Trip ?? listing.Listed.Id, [])
    {
        Date = DateOf(listing),
        Start = listing.Listed.Trip is null ? null : new ServiceTime((int)TrainLookup.Leaves(listing.Train)),
        Whole = true,
        CarriesDelays = true,
    };
}
