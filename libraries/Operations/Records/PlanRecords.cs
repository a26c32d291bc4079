using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A plan as it is stored, packed, and as the API gives it, spelt out.</summary>
public static class PlanRecords
{
    private const int NoTime = TimetableRow.NoTime;

    public static StoredPlan Store(this OperatingDay day, Plan plan) => new()
    {
        Day = day.Key,
        Origin = day.Instant(0),
        Trains = { plan.Trains.Select(train => Pack(day, train)) },
        Turns = { plan.Turns.Select(day.Record) },
        Shunts = { plan.Shunts.Select(day.Record) },
        Duties = { plan.Duties.Select(day.Record) },
    };

    /// <summary>
    /// A plan that was made for another day keeps what still fits: its trains that run the same way, and their links.
    /// </summary>
    public static Plan Read(this OperatingDay day, StoredPlan stored)
    {
        int shift = (int)(stored.Origin.Seconds - day.Instant(0).Seconds);
        var plan = new Plan
        {
            Trains = [.. stored.Trains.Select(train => Unpack(day, train, shift)).OfType<PlannedTrain>()],
            Turns = [.. stored.Turns.Select(day.Read).OfType<Turn>()],
            Shunts = [.. stored.Shunts.Select(day.Read).OfType<Shunt>()],
            Duties = stored.Day.ServiceDate == day.Key.ServiceDate ? day.Read(stored.Duties) : [],
        };
        bool isWhole = plan.Trains.Count == stored.Trains.Count && DifferOnlyInPaths(stored.Day, day.Key);
        return isWhole ? plan : plan.WithLinksThatFit(day.Railway);
    }

    /// <summary>
    /// Returns the plan without the turns and shunts that name an end or a start that its trains no longer have.
    /// </summary>
    public static Plan WithLinksThatFit(this Plan plan, Railway railway)
    {
        var fitted = Day.Of(railway, new Scenario(default), plan);
        return plan with
        {
            Turns = [.. fitted.Links.Where(link => !link.Planned)
                .Select(link => new Turn(At(link.ArrivalRow), Of(link.ArrivalRow), Of(link.DepartureRow)))],
            Shunts = [.. fitted.Shunts.Select(move => new Shunt(At(move.Row), Of(move.Row), move.Direction))],
        };

        string At(CallIndex row) => fitted.StationOf(row).Id;
        string Of(CallIndex row) => fitted.TrainOf(row).Id;
    }

    public static PublishedPlan Publish(this OperatingDay day, PlanSummary summary, Plan plan) => new()
    {
        Summary = summary,
        Trains =
        {
            plan.Trains.Select(train =>
                new TrainPlan
                {
                    Train = day.RunOf(train.Id),
                    Calls = { train.Calls.Select(call => Spell(day, call)) },
                }),
        },
        Turns = { plan.Turns.Select(day.Record) },
        Shunts = { plan.Shunts.Select(day.Record) },
        Duties = { plan.Duties.Select(day.Record) },
    };

    /// <summary>Reads a published plan, leaving out the trains of other days. The day must have its paths.</summary>
    public static Plan Read(this OperatingDay day, PublishedPlan published) => new()
    {
        Trains =
        [
            .. published.Trains.Where(train => day.TryFind(train.Train, out _))
                .Select(train =>
                    new PlannedTrain(day.IdOf(train.Train)!, [.. train.Calls.Select(call => Read(day, call))])),
        ],
        Turns = [.. published.Turns.Select(day.Read).OfType<Turn>()],
        Shunts = [.. published.Shunts.Select(day.Read).OfType<Shunt>()],
        Duties = day.Read(published.Duties),
    };

    private static bool DifferOnlyInPaths(DayKey one, DayKey other) =>
        (one.Timetable, one.ServiceDate, one.OriginDate) == (other.Timetable, other.ServiceDate, other.OriginDate)
        && one.Carried.Equals(other.Carried) && one.Added.Equals(other.Added);

    private static TrainTimes Pack(OperatingDay day, PlannedTrain train)
    {
        var index = day.Railway.Timetable.Find(train.Id, "train");
        var packed = new TrainTimes { Train = day.Runs[index], Route = day.RouteOf(index) };
        packed.Times.Capacity = 2 * train.Calls.Count;
        foreach (var (place, call) in train.Calls.Index())
        {
            packed.Times.Add(call.Arrival?.Seconds ?? NoTime);
            packed.Times.Add(call.Departure?.Seconds ?? NoTime);
            if (call.Platform is not null)
                packed.Platforms[place] = call.Platform;
            if (call.Track is { } track)
                packed.Tracks[place] = track;
            if (call.Skip)
                packed.Skips.Add(place);
            if (call.AddsStop)
                packed.AddedStops.Add(place);
            if (call.RouteIn is not null)
                packed.Ways[2 * place] = call.RouteIn;
            if (call.RouteOut is not null)
                packed.Ways[(2 * place) + 1] = call.RouteOut;
        }

        return packed;
    }

    private static PlannedTrain? Unpack(OperatingDay day, TrainTimes packed, int shift)
    {
        if (!day.TryFind(packed.Train, out TrainIndex index) || day.RouteOf(index) != packed.Route)
            return null;
        var train = day.Railway.Trains[index];
        return new PlannedTrain(
            train.Id,
            [.. train.Calls.Select(
                (call, place) => new PlannedCall(call.Station, Time(2 * place), Time((2 * place) + 1))
            {
                Platform = packed.Platforms.TryGetValue(place, out string? platform) ? platform : null,
                Track = packed.Tracks.TryGetValue(place, out int track) ? track : null,
                Skip = packed.Skips.Contains(place),
                    AddsStop = packed.AddedStops.Contains(place),
                RouteIn = packed.Ways.GetValueOrDefault(2 * place),
                RouteOut = packed.Ways.GetValueOrDefault((2 * place) + 1),
            })]);

        ServiceTime? Time(int at) =>
            packed.Times[at] == NoTime ? null : new ServiceTime(Math.Max(0, packed.Times[at] + shift));
    }

    private static CallPlan Spell(OperatingDay day, PlannedCall call)
    {
        var spelt = new CallPlan
        {
            Station = call.Station,
            Arrival = call.Arrival is { } arrival ? day.Instant(arrival.Seconds) : null,
            Departure = call.Departure is { } departure ? day.Instant(departure.Seconds) : null,
            Skip = call.Skip,
            AddsStop = call.AddsStop,
        };
        if (call.Platform is not null)
            spelt.Platform = call.Platform;
        if (call.Track is { } track)
            spelt.Track = track;
        if (call.RouteIn is not null)
            spelt.RouteIn = call.RouteIn;
        if (call.RouteOut is not null)
            spelt.RouteOut = call.RouteOut;
        return spelt;
    }

    private static PlannedCall Read(OperatingDay day, CallPlan call) => new(
        call.Station,
        call.Arrival is null ? null : new ServiceTime(day.Seconds(call.Arrival)),
        call.Departure is null ? null : new ServiceTime(day.Seconds(call.Departure)))
    {
        Platform = call.HasPlatform ? call.Platform : null,
        Track = call.HasTrack ? call.Track : null,
        Skip = call.Skip,
        AddsStop = call.AddsStop,
        RouteIn = call.HasRouteIn ? call.RouteIn : null,
        RouteOut = call.HasRouteOut ? call.RouteOut : null,
    };
}
