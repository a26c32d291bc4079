using RailOps.Model;
using static RailOps.Feeds.GtfsRealtime.TripNames;
using Relationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>Reads a trip update as a journey, by its relationship to the timetable.</summary>
/// <param name="now">When its dataset was made.</param>
internal sealed class TripUpdateReader(FeedBatchBuilder builder, ModificationReader modifications, long now)
{
    /// <summary>
    /// An added trip with a timetabled id and no start is that trip only if its times are this near, in seconds.
    /// </summary>
    private const int SameRun = 900;

    private const int Day = 24 * 3600;

    private TrainLookup TrainLookup => builder.TrainLookup;

    /// <summary>Reads the update. One that is not understood is counted, and gives null.</summary>
    /// <exception cref="BadMessageException">It is malformed.</exception>
    public Journey? Read(TripUpdate update)
    {
        var journey = AsGiven(update);
        var modified = update.Trip.ScheduleRelationship == Relationship.Scheduled && modifications.HasAny
            ? modifications.Of(TrainLookup.Find(journey, now))
            : null;
        journey = update.Trip.ModifiedTrip is null
            ? modified?.WithPlainUpdate(journey) ?? journey
            : modified?.WithOwnUpdate(journey) ?? WithModifiedStops(journey);
        switch (update.Trip.ScheduleRelationship)
        {
            case Relationship.Scheduled or Relationship.Canceled or Relationship.Deleted:
                return HasCopy(journey, TrainLookup) ? AsCopy(journey) : WithStartChecked(journey);
            case Relationship.Replacement:
                return WithOwnStops(journey) with
                {
                    Mode = TrainLookup.IsOtherRoute(journey.Route) ? Modes.Other : journey.Mode,
                };
            case Relationship.Duplicated:
                return Duplicated(journey, update.TripProperties);
            case Relationship.New:
                return Added(WithOwnStops(journey));
            case Relationship.Added:
                return Added(journey);
            case Relationship.Unscheduled:
                return TrainLookup.Find(journey, now) is { Listed.Trip: not null }
                    ? journey
                    : Added(journey with { Added = true });
            case var unknown:
                return LeftOut(journey, $"has the schedule_relationship {unknown}, which is not known");
        }
    }

    private static Journey WithOwnStops(Journey journey) =>
        journey with { Calls = StopUpdates.WithoutNumbers(journey.Calls), ListsEveryStop = journey.Calls.Count > 1 };

    // The sequence numbers and delays of such a journey are those of a modified timetable that the dataset lacks.
    // Its stops and times mean what they always do.
    private static Journey WithModifiedStops(Journey journey) => journey with
    {
        Delay = null,
        Doubt = "is a modified trip without its modifications, so only the times at named stops are read",
        Calls =
        [
            .. journey.Calls.Where(call => call.Stop is not null).Select(call => call with
            {
                Sequence = null,
                Arrival = call.Arrival with { Delay = null },
                Departure = call.Departure with { Delay = null },
            }),
        ],
    };

    private Journey AsGiven(TripUpdate update)
    {
        long measured = Math.Min(now, update.Timestamp > 0 ? Payload.PosixSeconds((long)update.Timestamp) : now);
        var named = Of(update.Trip);
        var odd = update.StopTimeUpdate.FirstOrDefault(stop => !Enum.IsDefined(stop.ScheduleRelationship));
        return named with
        {
            Calls = [.. update.StopTimeUpdate.Select(stop => StopUpdates.CallOf(stop, measured))],
            Name = Given(update.TripProperties?.TripShortName) ?? named.Name,
            Whole = true,
            CarriesDelays = true,
            Delay = update.HasDelay ? update.Delay : null,
            Doubt = odd is null
                ? null
                : $"has a stop with the schedule_relationship {odd.ScheduleRelationship}, which is not known",
        };
    }

    private Journey? LeftOut(Journey journey, string why)
    {
        if (new TrainSearch(TrainLookup, journey, now).IsOtherTraffic)
            builder.Ignored();
        else
            builder.NotUnderstood($"{journey} {why}");
        return null;
    }

    // The id is believed, since feeds often get the start wrong. But it may also be that of a copy which was never
    // added.
    private Journey WithStartChecked(Journey journey)
    {
        if (journey.Start is not { } start
            || TrainLookup.Find(journey, now) is not { Listed: { Trip: null, IsExtra: false } } run)
        {
            return journey;
        }

        bool differs = !TrainLookup.Day.IsCarried(run.Train)
            && Math.Abs(TrainLookup.Leaves(run.Train) - start.Seconds) % Day > SameRun;
        return differs
            ? journey with { Doubt = journey.Doubt ?? $"has the start_time {start}, which is not its timetable's" }
            : journey;
    }

    // Before DUPLICATED, a copy was ADDED under its original's id. Some feeds also go on calling a trip added once GTFS
    // has it.
    private Journey? Added(Journey journey)
    {
        if (journey.Id is null)
            return LeftOut(journey, "is added, but has no trip_id");
        if (!IsTimetabled(journey, TrainLookup) || new TrainSearch(TrainLookup, journey, now).IsOtherTraffic)
            return journey;
        if (journey.Start is not { } start)
        {
            return IsFarFromItsTimetable(journey)
                ? LeftOut(journey, "is added under a timetabled id, without a start_time")
                : journey;
        }

        if (IsTheTimetabledRun(journey, TrainLookup))
            return journey;
        return journey.ListsEveryStop ? AsCopy(journey) : CopyOf(journey.Id, AsCopy(journey), start) ?? AsCopy(journey);
    }

    private bool IsFarFromItsTimetable(Journey journey)
    {
        if (TrainLookup.Find(journey, now) is not { } run)
            return true;
        var offsets = from aligned in Alignment.Of(TrainLookup, run, journey.Calls, _ => { })
                      where aligned.Call.Around is not null
                      let delay = aligned.Call.Departure.Delay ?? aligned.Call.Arrival.Delay ?? 0
                      select Math.Abs(aligned.Call.Around!.Value - delay - TrainLookup.Due(aligned.Row));
        return offsets.FirstOrDefault() > SameRun;
    }

    private Journey Duplicated(Journey original, TripProperties? properties)
    {
        if (properties is not { TripId: not "" } || StartOf(properties.StartTime) is not { } start)
            throw new BadMessageException("a DUPLICATED trip needs the trip_id and start_time of its copy");
        var copy = original with
        {
            Id = properties.TripId,
            Date = DateOf(properties.StartDate),
            Start = null,
            Mode = TrainLookup.IsOtherTrip(original.Id) ? Modes.Other : original.Mode,
        };
        return CopyOf(original.Id, copy, start)
            ?? copy with
            {
                Doubt = "is a copy of a trip that does not run so today, and has only the stops that its update lists",
            };
    }

    // The copy gets the original's calls at its own times, each with what the update says of it. The result is null if
    // the update does not fit the original.
    private Journey? CopyOf(string? originalId, Journey copy, ServiceTime start)
    {
        if (TrainLookup.WithId(originalId).MinBy(run => TrainLookup.Day.IsCarried(run.Train)) is not { } original)
            return null;
        var told = Alignment.Of(TrainLookup, original, copy.Calls, _ => { }).ToDictionary();
        if (told.Count < copy.Calls.Count)
            return null;
        var rows = TrainLookup.RowsOf(original.Train).ToList();
        long leaves = TrainLookup.Zone.StartOf(copy.Date ?? TrainLookup.Day.Date).ToUnixTimeSeconds() + start.Seconds;
        long shift = leaves - TrainLookup.Day.Rows[rows[0]].Departure;
        return copy with { Route = copy.Route ?? original.Listed.Route, Calls = rows.ConvertAll(CallAt) };

        JourneyCall CallAt(CallIndex row)
        {
            var planned = TrainLookup.Day.Rows[row];
            var call = told.GetValueOrDefault(row) ?? new JourneyCall(null);
            return call with
            {
                Stop = call.Stop ?? planned.Call.Stop ?? planned.Call.Station,
                Sequence = null,
                Passes = call.Passes || planned.Call.Passes,
                Arrival = call.Arrival with
                {
                    Aimed = call.Arrival.Aimed ?? (planned.IsFirst ? null : shift + planned.Arrival),
                },
                Departure = call.Departure with
                {
                    Aimed = call.Departure.Aimed ?? (planned.IsLast ? null : shift + planned.Departure),
                },
            };
        }
    }
}
