using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using Effect = RailOps.Feeds.GtfsRealtime.Alert.Types.Effect;

namespace RailOps.Feeds.GtfsRealtime;

/// <param name="ExpectedEnd">
/// In POSIX seconds, since it may be further ahead than a time of the service day can say.
/// </param>
public sealed record AlertSubject(string Id, Disruption Disruption, long? ExpectedEnd = null);

/// <summary>The open disruptions as GTFS-Realtime alerts, and what a trip update cannot say of a train.</summary>
/// <param name="now">In POSIX seconds.</param>
public sealed class AlertWriter(OperatingDay day, IEnumerable<AnnouncedTrain> news, long now)
{
    private readonly Dictionary<Contracts.TrainRun, AnnouncedTrain> _news = news.ToDictionary(train => train.Run);

    /// <summary>A closed platform is no news to passengers beyond the changes of platform that it causes.</summary>
    /// <param name="endIsKnown">
    /// Otherwise an alert lasts until it leaves the feed, as passing an expected end clears nothing.
    /// </param>
    public IEnumerable<FeedEntity> Entities(IEnumerable<AlertSubject> open, bool endIsKnown) =>
    [
        .. open.Where(one => one.Disruption is not PlatformClosure).Select(one => OfDisruption(one, endIsKnown)),
        .. _news.Values.SelectMany(OfDiversion),
        .. _news.Values.SelectMany(OfAddedStops),
    ];

    /// <summary>Whether the train has yet to be at a call, or to leave it.</summary>
    internal static bool IsToCome(OperatingDay day, AnnouncedTrain train, int call, long now) =>
        (train.Calls[call].Departure ?? train.Calls[call].Arrival) is { } over
        && day.Instant(over.Seconds).Seconds >= now;

    internal static string IdOfDiversion(AnnouncedTrain train) => $"diversion/{train.Run.ServiceDate}/{train.Run.Id}";

    private static TranslatedString Text(string text) =>
        new() { Translation = { new TranslatedString.Types.Translation { Text = text, Language = "en" } } };

    private FeedEntity OfDisruption(AlertSubject subject, bool endIsKnown)
    {
        var place = new DisruptedPlace(subject.Disruption, day.Railway);
        var period = new TimeRange { Start = (ulong)day.Instant(place.Start).Seconds };
        if (endIsKnown)
            period.End = (ulong)day.Instant(place.End).Seconds;
        var routes = place.Passages.Select(passage => day.Railway.Trains[day.Rows[passage.From].Train].Route)
            .OfType<string>().Distinct();
        var until = DateTimeOffset.FromUnixTimeSeconds(
            Math.Max(subject.ExpectedEnd ?? 0, day.Instant(place.End).Seconds));
        string[] sentences =
        [
            place.Closed ? "Trains may be cancelled, turned back or delayed." : "Trains may be delayed.",
            .. new LineChanges(day, _news, day.Seconds(new() { Seconds = now })).At(place),
            $"This is expected to last until {WallClock.Dated(until, day.Timetable.Zone)}.",
        ];

        // NO_SERVICE tells a journey planner that the stops are shut, and trains still serve the two ends of a
        // blockade.
        bool shut = place.Disruption is StationClosure;
        var alert = new Alert
        {
            ActivePeriod = { period },
            InformedEntity =
            {
                place.Stations.Select(station => new EntitySelector { StopId = day.Railway.Stations[station].Id }),
                shut ? [] : routes.Select(route => new EntitySelector { RouteId = route }),
            },
            Effect = shut ? Effect.NoService : place.Closed ? Effect.ReducedService : Effect.SignificantDelays,
            HeaderText = Text(place.Name),
            DescriptionText = Text(string.Join(' ', sentences)),
        };
        return new FeedEntity { Id = $"disruption/{subject.Id}", Alert = alert };
    }

    private IEnumerable<FeedEntity> OfDiversion(AnnouncedTrain train)
    {
        if (train.DivertedBy is not { Replaces: var (id, from, to) } path)
            return [];
        var diversion = Diversion.Of(path);
        var missed = day.Railway.FindTrain(id)!.Calls.Take(to).Skip(from + 1).Where(call => !call.Passes)
            .Select(call => day.Railway.NameOf(call.Station)).ToList();
        string what = $"{new Pin(diversion).Describe(day.Railway)}."
            + (missed.Count == 0 ? "" : $" It does not call at {Words.List(missed)}.");
        return OfTrain(IdOfDiversion(train), train, to, Effect.Detour, "is diverted", what);
    }

    private IEnumerable<FeedEntity> OfAddedStops(AnnouncedTrain train) =>
        from call in Enumerable.Range(0, train.Calls.Count)
        where train.Calls[call].AddsStop && train.Departure(call) is not null
        let station = day.Railway.NameOf(train.Calls[call].Station)
        let leaves = DateTimeOffset.FromUnixTimeSeconds(day.Instant(train.Departure(call)!.Value.Seconds).Seconds)
        from entity in OfTrain(
            $"stop/{train.Run.ServiceDate}/{train.Run.Id}/{call}",
            train,
            call,
            Effect.AdditionalService,
            $"also calls at {station}",
            $"It leaves {station} at {WallClock.Dated(leaves, day.Timetable.Zone)}.")
        select entity;

    // Such an alert lasts until the train has been at the last call that it concerns.
    private IEnumerable<FeedEntity> OfTrain(
        string id, AnnouncedTrain train, int call, Effect effect, string header, string description)
    {
        if (!IsToCome(day, train, call, now))
            yield break;
        var trips = new TripUpdateWriter(day, train, now).Trips();
        var alert = new Alert
        {
            InformedEntity = { trips.Select(trip => new EntitySelector { Trip = trip }) },
            Effect = effect,
            HeaderText = Text($"{day.NameOf(train.Run)} {header}"),
            DescriptionText = Text(description),
        };
        yield return new FeedEntity { Id = id, Alert = alert };
    }
}
