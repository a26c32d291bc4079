using System.Text;
using RailOps.Contracts;
using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Feeds.Siri;
using RailOps.Tests.Importing;
using Service = RailOps.Feeds.GtfsRealtime.StopTimeProperties.Types.Service;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Feeds;

/// <summary>
/// A random fate of a train is spelt in a random one of the ways that a specification allows. It must be read as that
/// fate, of that train. With something put in that RailOps cannot follow, it must be counted as not understood.
/// </summary>
public sealed class SpellingPropertyTests(SpellingPropertyTests.Line line) : IClassFixture<SpellingPropertyTests.Line>
{
    private const int Seeds = 400;

    [Fact]
    public void Every_spelling_in_GTFS_Realtime_is_read_as_meant() => Hold(() => new RealtimeAdapter(), AsRealtime);

    [Fact]
    public void Every_spelling_in_SIRI_is_read_as_meant() => Hold(() => new SiriAdapter(), AsSiri);

    [Fact]
    public void An_added_train_ends_up_with_the_stops_last_listed_and_a_repeat_changes_nothing()
    {
        var railway = Checking.TinyLine.Line.On(TinyGtfs.Monday, "Europe/Oslo");
        for (int seed = 0; seed < Seeds / 4; seed++)
        {
            var random = new Random(seed);
            var listener = new Listener(new RealtimeAdapter(), railway);
            List<string> stops = [];
            for (int revision = 0; revision < 4; revision++)
            {
                // It keeps some of its stops and goes on anywhere, even back the way that it came, and is expected ever
                // later.
                stops = [.. stops.Take(random.Next(5))];
                for (int count = random.Next(2, 6); stops.Count < count;)
                {
                    stops.Add(
                        random.GetItems([.. railway.Stations.Select(one => one.Id).Except(stops.TakeLast(1))], 1)[0]);
                }

                if (stops.Count < 2)
                    continue;
                long leaves = listener.At("11:00") + (revision * random.Next(900));
                var calls = stops.Select((stop, index) => Realtime.Due(stop, leaves + (1200 * index)));
                byte[] message =
                    Realtime.Feed(listener.At("7:00"), Realtime.Trip(TripRelationship.New, "x", [.. calls]));

                listener.Hear(message);
                listener.Admit();
                listener.Hear(message);

                var made = listener.Day.Railway.FindTrain("x")!.Calls.Where(call => !call.Passes)
                    .Select(call => call.Station);
                Assert.Equal(
                    (seed, string.Join(' ', stops), 0), (seed, string.Join(' ', made), listener.Batch.Added.Count));
            }
        }
    }

    private static byte[] AsRealtime(Fate fate, Random random)
    {
        var listed = random.GetItems([.. fate.Train.Listings()], 1)[0];
        bool replaces = !fate.IsCancelled && random.Next(3) == 0;
        string start = $"{listed.Calls[0].Departure}:00";
        var update = new TripUpdate { Trip = new() };
        if (random.Next(2) == 0)
            update.Trip.TripId = listed.Id;
        else
            update.Trip = new() { RouteId = listed.Route, DirectionId = (uint)listed.Direction!, StartTime = start };
        if (random.Next(2) == 0)
            update.Trip.StartDate = "20300603";
        update.Trip.ScheduleRelationship = fate.IsCancelled
            ? random.GetItems([TripRelationship.Canceled, TripRelationship.Deleted], 1)[0]
            : replaces ? TripRelationship.Replacement
            : TripRelationship.Scheduled;
        if (!fate.IsCancelled && !replaces && random.Next(2) == 0)
            update.Delay = fate.Delay;
        foreach (var (index, call) in listed.Calls.Index().Where(_ => !fate.IsCancelled))
        {
            bool skipped = index == fate.Skipped;
            bool carried = !replaces && (index > 0 || update.HasDelay);
            if (random.Next(2) == 0 && (skipped ? replaces : carried))
                continue;
            var stop = new StopTimeUpdate
            {
                Arrival = Event(call.Arrival ?? call.Departure),
                Departure = Event(call.Departure ?? call.Arrival),
            };
            int naming = random.Next(3);
            if (replaces || naming > 0)
                stop.StopId = naming == 2 ? call.Station : call.Stop ?? call.Station;
            if (replaces || naming < 2)
                stop.StopSequence = replaces ? 10 * (uint)update.StopTimeUpdate.Count + 10 : (uint)call.Sequence!;
            if (skipped && random.Next(2) == 0)
                stop.ScheduleRelationship = StopRelationship.Skipped;
            else if (skipped)
                stop.StopTimeProperties = new() { PickupType = Service.None, DropOffType = Service.None };
            update.StopTimeUpdate.Add(stop);
        }

        if (fate.IsOdd && (update.StopTimeUpdate.Count == 0 || random.Next(2) == 0))
            update.Trip.ScheduleRelationship = (TripRelationship)random.Next(9, 99);
        else if (fate.IsOdd)
            update.StopTimeUpdate.Add(Realtime.Due("nowhere", fate.Origin + 86_000));
        return Realtime.Feed(fate.Origin + 7 * 3600, update);

        StopTimeEvent Event(ServiceTime? due) => random.Next(replaces ? 4 : 2) switch
        {
            0 => new() { Time = fate.Origin + due!.Value.Seconds + fate.Delay },
            1 => new() { Delay = fate.Delay },
            2 => new() { ScheduledTime = fate.Origin + due!.Value.Seconds + fate.Delay - 30, Delay = 30 },
            _ => new() { ScheduledTime = fate.Origin + due!.Value.Seconds + fate.Delay, Delay = 0 },
        };
    }

    private static byte[] AsSiri(Fate fate, Random random)
    {
        var listed = random.GetItems([.. fate.Train.Listings()], 1)[0];
        string unknown = Tag("DatedVehicleJourneyRef", "unknown");
        string ends = Tag("OriginRef", listed.Calls[0].Station) + Tag("DestinationRef", listed.Calls[^1].Station);
        string[] names =
        [
            Tag("FramedVehicleJourneyRef", Tag("DataFrameRef", "2030-06-03")
                + Tag("DatedVehicleJourneyRef", listed.Id)),
            Tag("DatedVehicleJourneyRef", listed.Id),
            unknown + Tag("VehicleJourneyRef", listed.Id),
            unknown + Tag("TrainNumbers", Tag("TrainNumberRef", listed.Name!)),
            unknown + Tag("VehicleRef", listed.Name!),
            unknown + Tag(
                "DatedVehicleJourneyIndirectRef", ends + Time("AimedDeparture", listed.Calls[0].Departure, 0)),
            unknown + ends + Time("OriginAimedDeparture", listed.Calls[0].Departure, 0),
        ];
        bool complete = random.Next(2) == 0;
        bool byCall = fate.IsCancelled && random.Next(2) == 0;
        string[] skips =
        [
            Tag("Cancellation", "true"),
            Tag("ArrivalStatus", "cancelled") + Tag("DepartureStatus", "cancelled"),
            Tag("ArrivalBoardingActivity", "passThru") + Tag("DepartureBoardingActivity", "passThru"),
        ];
        List<string> calls = [];
        foreach (var (index, call) in listed.Calls.Index())
        {
            if (index == fate.Skipped && complete && !fate.IsOdd && !fate.IsCancelled && random.Next(2) == 0)
                continue;
            string[] stops =
            [
                Tag("StopPointRef", call.Stop ?? call.Station), Tag("StopPointRef", call.Station),
                Tag("StopPointRef", "local") + Tag("StopPointName", fate.Railway.NameOf(call.Station)),
            ];
            calls.Add(random.GetItems(stops, 1)[0] + Tag("Order", $"{index + 1}")
                + (byCall ? skips[0] : index == fate.Skipped ? random.GetItems(skips, 1)[0] : "")
                + Time("AimedArrival", call.Arrival, 0) + Time("ExpectedArrival", call.Arrival, fate.Delay)
                + Time("AimedDeparture", call.Departure, 0) + Time("ExpectedDeparture", call.Departure, fate.Delay));
        }

        string odd = fate.IsOdd
            ? random.GetItems([Tag("JourneyRelations", ""), Tag("VehicleMode", "sledge")], 1)[0]
            : "";
        string journey = random.GetItems(names, 1)[0]
            + Tag("Cancellation", fate.IsCancelled && !byCall ? "true" : "false") + odd
            + SiriTests.Calls([.. calls.OrderBy(_ => random.Next())])
            + Tag("IsCompleteStopSequence", complete ? "1" : "0");
        string stamp = Time("Response", new(7 * 3600), 0).Replace("Time>", "Timestamp>");
        return Encoding.UTF8.GetBytes(
            Tag("EstimatedTimetableDelivery", stamp + Tag("EstimatedVehicleJourney", journey)));

        static string Tag(string name, string content) => $"<{name}>{content}</{name}>";

        string Time(string name, ServiceTime? due, int delay)
        {
            var instant = DateTimeOffset.FromUnixTimeSeconds(fate.Origin + (due?.Seconds ?? 0) + delay);
            return due is null ? "" : Tag($"{name}Time", $"{instant.ToOffset(TimeSpan.FromHours(random.Next(3))):O}");
        }
    }

    private static string Told(string station, long? arrival, long? departure, bool cancelled) =>
        cancelled ? $"{station} x" : $"{station} {arrival}/{departure}";

    private void Hold(Func<IAdapter> adapter, Func<Fate, Random, byte[]> spell)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var listener = new Listener(adapter(), line.Railway);
            var train = line.Railway.Trains[random.Next(line.Railway.Trains.Count)];
            var fate = new Fate(line.Railway, listener.Day.Instant(0).Seconds, train)
            {
                Delay = random.Next(3000),
                Skipped = random.GetItems([-1, 1, 2], 1)[0],
                IsCancelled = random.Next(5) == 0,
                IsOdd = random.Next(5) == 0,
            };

            listener.Hear(spell(fate, random));

            Assert.Equal((seed, fate.IsOdd ? 1 : 0), (seed, listener.Status.NotUnderstood));
            Assert.All(listener.Batch.Updates, update => Assert.Equal((seed, train.Id), (seed, update.Train.Id)));
            string read = string.Join(", ", listener.Batch.Updates.SelectMany(update => update.Calls).Select(Read));
            if (!fate.IsOdd)
                Assert.Equal((seed, fate.Meant), (seed, read));
        }

        static string Read(CallUpdate call) =>
            Told(call.Station, call.Arrival?.Seconds, call.Departure?.Seconds, call.ArrivalCancelled
                || call.DepartureCancelled);
    }

    /// <summary>
    /// Trains of one route leave both ends in the same minute, and one of them is listed twice, with other stop
    /// numbers.
    /// </summary>
    public sealed class Line
    {
        public Line()
        {
            using var feed = new TinyGtfs();
            feed.Files["routes"] += "R2,N,Other,2\n";
            feed.Files["trips"] = "route_id,service_id,trip_id,trip_short_name,direction_id\n"
                + "R,all,up,1,0\nR,all,down,2,1\nR,all,up2,3,0\nR2,all,twin,1,0\n";
            feed.Files["stop_times"] = TinyGtfs.Times
                + TinyGtfs.Trip("up", "A 8:00", "B1 8:10 8:11", "C 8:20", "D 8:30")
                + TinyGtfs.Trip("down", "D 8:00", "C 8:10", "B2 8:20 8:21", "A 8:30")
                + TinyGtfs.Trip("up2", "A 8:15", "B1 8:25 8:26", "C 8:35", "D 8:45")
                + "twin,8:00:00,8:00:00,A,20\ntwin,8:10:00,8:11:00,B1,30\ntwin,8:20:00,8:20:00,C,40\ntwin,8:30:00,"
                + "8:30:00,D,50\n";
            Railway = feed.Import();
        }

        public Railway Railway { get; }
    }

    /// <param name="Origin">The POSIX time from which the timetable counts.</param>
    private sealed record Fate(Railway Railway, long Origin, Train Train)
    {
        public int Delay { get; init; }

        /// <summary>The place of a call, or -1.</summary>
        public int Skipped { get; init; }

        public bool IsCancelled { get; init; }

        public bool IsOdd { get; init; }

        public string Meant => string.Join(", ", Train.Calls.Select((call, index) => Told(
            call.Station,
            Origin + call.Arrival?.Seconds + Delay,
            Origin + call.Departure?.Seconds + Delay,
            IsCancelled || index == Skipped)));
    }
}
