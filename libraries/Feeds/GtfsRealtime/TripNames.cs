using System.Globalization;
using RailOps.Formats;
using RailOps.Model;
using Relationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>The ways in which GTFS-Realtime says which trip it means.</summary>
internal static class TripNames
{
    public static bool NamesATrip(TripDescriptor? trip) =>
        trip is { TripId: not "" } or { RouteId: not "", StartTime: not "" } or { ModifiedTrip.AffectedTripId: not "" };

    /// <summary>A journey without calls.</summary>
    /// <exception cref="BadMessageException">It names no trip, or its date is none.</exception>
    public static Journey Of(TripDescriptor? trip)
    {
        if (trip is null || !NamesATrip(trip))
            throw new BadMessageException("it does not say which trip it is about");
        var (id, date, start) = trip.ModifiedTrip is { AffectedTripId: not "" } modified
            ? (modified.AffectedTripId, modified.StartDate, modified.StartTime)
            : (trip.TripId, trip.StartDate, trip.StartTime);
        var dutch = trip.HasOvapi ? Dataset.TryParse(OvapiTrip.Parser, trip.Ovapi) : null;
        return new(Given(id), [])
        {
            Name = Given(dutch?.TripShortName),
            Mode = Modes.NamesABus(dutch?.CommercialModeId) ? Modes.Bus : null,
            Route = Given(trip.RouteId),
            Direction = trip.HasDirectionId ? (int)trip.DirectionId : null,
            Date = DateOf(date),
            Start = StartOf(start),
            Cancelled = trip.ScheduleRelationship is Relationship.Canceled or Relationship.Deleted,
            Added = trip.ScheduleRelationship is Relationship.Added or Relationship.New or Relationship.Duplicated,
        };
    }

    /// <summary>The vehicle of a copy that has its original's id must not be taken for the original.</summary>
    public static Journey OfVehicle(TripDescriptor trip, TrainLookup trainLookup)
    {
        var journey = Of(trip);
        bool isCopy = journey.Added && journey.Start is not null && IsTimetabled(journey, trainLookup)
            && !IsTheTimetabledRun(journey, trainLookup);
        return isCopy || HasCopy(journey, trainLookup) ? AsCopy(journey) : journey;
    }

    public static bool IsTimetabled(Journey journey, TrainLookup trainLookup) =>
        trainLookup.WithId(journey.Id).Any(run => !run.Listed.IsExtra);

    /// <summary>Whether the timetable has a run of the trip that starts when the journey does, to the minute.</summary>
    public static bool IsTheTimetabledRun(Journey journey, TrainLookup trainLookup) =>
        trainLookup.Find(journey, trainLookup.Origin + (journey.Start?.Seconds ?? 0)) is { } run
        && Math.Abs(trainLookup.Leaves(run.Train) - journey.Start?.Seconds ?? 0) < 60;

    public static bool HasCopy(Journey journey, TrainLookup trainLookup) =>
        journey is { Id: not null, Start: not null }
            && trainLookup.WithId(AsCopy(journey).Id).Any(run => run.Listed.IsExtra);

    /// <summary>A copy without an id of its own is named as the runs of a trip that repeats are.</summary>
    public static Journey AsCopy(Journey journey) => journey with { Id = $"{journey.Id}/{journey.Start}" };

    public static string? Given(string? text) => string.IsNullOrEmpty(text) ? null : text;

    /// <exception cref="BadMessageException">It is neither empty nor a date.</exception>
    public static DateOnly? DateOf(string text) =>
        text.Trim() == "" ? null
        : DateOnly.TryParseExact(
            text.Trim(), ["yyyyMMdd", "yyyy-MM-dd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
        : throw new BadMessageException($"start_date must be such as 20300131, not {Names.Quote(text)}");

    public static ServiceTime? StartOf(string text) => ServiceTime.TryParse(text.Trim(), out var time) ? time : null;
}
