using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using Effect = RailOps.Feeds.GtfsRealtime.Alert.Types.Effect;
using Incrementality = RailOps.Feeds.GtfsRealtime.FeedHeader.Types.Incrementality;
using Relationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// Trip updates, trip modifications and vehicle positions. It remembers the trains of each dataset, since leaving one
/// out says something.
/// </summary>
public sealed class RealtimeAdapter : IAdapter
{
    /// <summary>A trip that leaves the feed this close to its last time has ended, and its forecasts stand.</summary>
    private const int NearlyOver = 300;

    /// <summary>
    /// An older dataset than the last is from a cache that lags. One that is older by this much shows that the last was
    /// wrong.
    /// </summary>
    private const int LongestLag = 3600;

    private readonly Vehicles _vehicles = new();
    private Dictionary<TrainRun, Listed> _listed = [];
    private long _latest;

    public long? TimeOf(ReadOnlyMemory<byte> message, TimeZoneInfo zone) => new Dataset(message).Time;

    public void Read(ReadOnlyMemory<byte> message, FeedBatchBuilder builder)
    {
        var dataset = new Dataset(message);
        long now = dataset.Time ?? builder.Received;
        if (!Enum.IsDefined(dataset.Header.Incrementality))
            throw new BadMessageException($"its incrementality is {dataset.Header.Incrementality}, which is not known");
        if (now < _latest && now > _latest - LongestLag)
        {
            builder.Ignored();
            return;
        }

        builder.IsAlive = builder.IsAlive || now != _latest;
        _latest = now;
        dataset.Damaged.ForEach(bytes => builder.Reject("an entity is damaged, or has text that is not UTF-8", bytes));
        CountUnknownExtensions(dataset, builder);
        var listed = StillListed(dataset);
        builder.TakeAll(() =>
        {
            foreach (var entity in dataset.Entities.Where(entity => entity.TripUpdate is null || entity.IsDeleted))
                builder.Guard(() => ReadOther(entity, now, builder), () => entity.ToByteArray());
            foreach (var trip in OnePerTrain(ReadTrips(dataset, now, builder), builder))
                builder.Guard(() => Take(trip, now, listed, builder), () => trip.Entity.ToByteArray());
        });

        foreach (var (run, was) in _listed)
        {
            if (!listed.ContainsKey(run) && was.Ends > now + NearlyOver
                && builder.TrainLookup.Day.TryFind(run, out TrainIndex train))
            {
                Withdraw(train, now, builder);
            }
        }

        _listed = listed.Where(trip => trip.Value.Ends > now - LongestLag).ToDictionary();
    }

    // A feed that has an extension has it on every train, so it counts once, and before the reasons that concern one
    // train.
    private static void CountUnknownExtensions(Dataset dataset, FeedBatchBuilder builder)
    {
        const int MostNamed = 5;
        var aboutTrains = dataset.Entities.Where(entity => entity.TripUpdate is not null || entity.Vehicle is not null);
        string[] extensions = [.. aboutTrains.SelectMany(UnknownExtensions.In).Distinct().Take(MostNamed)];
        if (extensions.Length > 0)
            builder.NotUnderstood($"its trains have extensions that are not read: {string.Join(", ", extensions)}");
    }

    // While a feed moves from ADDED to DUPLICATED it gives each copy as both, and the specification's guide says to
    // ignore the first.
    private static List<Trip> ReadTrips(Dataset dataset, long now, FeedBatchBuilder builder)
    {
        var entities = dataset.Entities.FindAll(entity => entity is { TripUpdate: not null, IsDeleted: false });
        var duplicated = entities.Select(entity => entity.TripUpdate)
            .Where(update => update.Trip?.ScheduleRelationship == Relationship.Duplicated)
            .SelectMany(update => (string?[])[update.Trip.TripId, update.TripProperties?.TripId])
            .ToHashSet();
        var modifications = new ModificationReader(dataset, builder);
        var reader = new TripUpdateReader(builder, modifications, now);
        List<Trip> trips = [];
        foreach (var entity in entities)
        {
            if (entity.TripUpdate.Trip is { ScheduleRelationship: Relationship.Added } added
                && duplicated.Contains(added.TripId))
            {
                builder.Ignored();
            }
            else
            {
                builder.Guard(() => Read(entity), () => entity.ToByteArray());
            }
        }

        var updated = trips.Select(trip => trip.Listing?.Train).ToHashSet();
        trips.AddRange(
            modifications.WithoutUpdates.Where(one => !updated.Contains(one.Listing.Train))
                .Select(one => new Trip(one.Entity, one.Journey, one.Listing, IsModified: true)));
        return trips;

        void Read(FeedEntity entity)
        {
            if (reader.Read(entity.TripUpdate) is not { } journey)
                return;
            var listing = builder.TrainLookup.Find(journey, now);
            trips.Add(new(entity, journey, listing, IsModified: modifications.Of(listing) is not null));
        }
    }

    // A train may come twice: under each trip that lists it, or with and without its modifications. One update must not
    // undo the other.
    private static IEnumerable<Trip> OnePerTrain(List<Trip> trips, FeedBatchBuilder builder)
    {
        var ofTrain = trips.Where(trip => trip.Listing is not null).ToLookup(trip => trip.Listing!.Train);
        foreach (var trip in trips)
        {
            var best = trip.Listing is null ? trip : ofTrain[trip.Listing.Train].MaxBy(other => other.Weight)!;
            if (ReferenceEquals(trip, best))
            {
                yield return trip;
            }
            else if (trip.Listing != best.Listing
                && (trip.Journey.Cancelled == best.Journey.Cancelled || trip.SaysNothing))
            {
                builder.Matched(trip.Listing!.Train);
            }
            else if (Equals(trip.Update, best.Update) || best.Supersedes(trip))
            {
                builder.Ignored();
            }
            else
            {
                builder.NotUnderstood($"{trip.Journey} has two updates that differ, of which the fuller one is used");
            }
        }
    }

    private static void Take(Trip trip, long now, Dictionary<TrainRun, Listed> listed, FeedBatchBuilder builder)
    {
        if (builder.Take(trip.Journey, now) is not ({ Exists: true } train))
            return;

        // Feeds drop a cancelled trip once its time has come, which does not bring it back.
        var rows = builder.TrainLookup.RowsOf(train);
        var trainLookup = builder.TrainLookup;
        long ends = trip.Journey.Cancelled
            ? trainLookup.Due(rows.First())
            : trip.Journey.Calls.Max(call => call.Arrival.Time ?? call.Departure.Time) ?? trainLookup.Due(rows.Last());
        listed[trainLookup.Day.Runs[train]] = new(trip.Entity.Id, ends);
    }

    // A trip that is no longer listed is unknown, which is not the same as punctual. One that only the feed knew of is
    // not to run.
    private static void Withdraw(TrainIndex train, long now, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        bool isCalledOff = trainLookup.Day.Railway.Trains[train].IsExtra
            && trainLookup.Due(trainLookup.RowsOf(train).First()) > now;
        builder.Update(
            train,
            new JourneyEvents(
                trainLookup, train, new Journey(null, []) { Whole = true, Cancelled = isCalledOff }, []).Update());
    }

    private static bool Concerns(EntitySelector selector, TrainLookup trainLookup) =>
        selector.Trip is { TripId: not "" } trip ? trainLookup.WithId(trip.TripId).Any()
        : selector.RouteId != "" ? trainLookup.OnRoute(selector.RouteId).Any()
        : trainLookup.Station(selector.StopId).Exists;

    private Dictionary<TrainRun, Listed> StillListed(Dataset dataset)
    {
        if (dataset.Header.Incrementality == Incrementality.FullDataset)
            return [];
        var deleted = dataset.Entities.Where(entity => entity.IsDeleted).ToList();
        var ids = deleted.Select(entity => entity.Id).ToHashSet();
        var trips = deleted.Select(entity => entity.TripUpdate?.Trip?.TripId).ToHashSet();
        return _listed.Where(trip => !ids.Contains(trip.Value.Entity) && !trips.Contains(trip.Key.Id)).ToDictionary();
    }

    private void ReadOther(FeedEntity entity, long now, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        bool altersService = entity.Alert is { Effect: Effect.NoService or Effect.Detour } alert
            && alert.InformedEntity.Any(selector => Concerns(selector, trainLookup));
        if (entity.IsDeleted)
        {
            builder.Ignored();
        }
        else if (TripNames.NamesATrip(entity.Vehicle?.Trip))
        {
            _vehicles.Read(entity.Vehicle!, now, builder);
        }
        else if (altersService)
        {
            builder.NotUnderstood(
                $"alert {Names.Quote(entity.Id)} tells of no service or a detour, but only trip updates alter trains");
        }
        else if (entity.TripModifications is null)
        {
            builder.Ignored();
        }
    }

    /// <param name="Ends">The last time that its update has.</param>
    private sealed record Listed(string Entity, long Ends);

    /// <param name="Listing">Null if the day has no such train.</param>
    /// <param name="IsModified">Whether the dataset has modifications for it.</param>
    private sealed record Trip(FeedEntity Entity, Journey Journey, Listing? Listing, bool IsModified)
    {
        /// <summary>It is null for a trip that has only modifications.</summary>
        public TripUpdate? Update => Entity.TripUpdate;

        public bool SaysNothing => Journey is { Calls: [], Delay: null, Cancelled: false };

        /// <summary>
        /// Of two updates for a train, the heavier is used. A train that runs under one of its ids is on the line.
        /// </summary>
        public (bool Speaks, bool Runs, bool Modified, bool Fits, ulong Measured, int Calls) Weight => (
            !SaysNothing, !Journey.Cancelled, IsModified, NamesModifiedTrip == IsModified, Update?.Timestamp ?? 0,
            Journey.Calls.Count);

        private bool NamesModifiedTrip => Update?.Trip.ModifiedTrip is not null;

        /// <summary>Whether the other is the update that a feed gives for those who know no modifications.</summary>
        public bool Supersedes(Trip other) =>
            IsModified && NamesModifiedTrip && other is { NamesModifiedTrip: false, Journey.Cancelled: false };
    }
}
