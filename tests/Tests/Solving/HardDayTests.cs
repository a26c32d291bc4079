using RailOps.Rescheduling;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>Trouble that waiting cannot answer, and what the search does about a plan that queues.</summary>
public class HardDayTests
{
    private static readonly Railway Busy = BusyLine();

    /// <summary>Even in convoys the track that is left takes fewer than 20 trains an hour, and 24 want it.</summary>
    private static readonly Scenario OneTrackLeft = new(At("7:00"))
    {
        Disruptions = [new Blockade("B", "C", At("7:00"), At("10:00")) { TracksLeft = 1 }],
    };

    private static readonly Scenario NothingToCancel =
        OneTrackLeft with { Policy = new() { Costs = new() { CancelledLeg = 10_000_000 } } };

    public static TheoryData<string> SampleStations => [.. Sample.Stations.Select(station => station.Id)];

    [Theory]
    [InlineData("109", "whv")]
    [InlineData("3009", "ash")]
    [InlineData("4011", "nwd")]
    public void A_train_that_is_90_minutes_late_does_not_pass_that_on_though_nothing_is_declared(
        string train, string station)
    {
        var request = Ask(
            new Scenario(At("7:30")) { Delays = [new(DelayKind.LateDeparture, train, station, 90 * 60)] });

        var outcome = Solved(request);

        Assert.NotEmpty(outcome.Plan!.Turns);
        Assert.InRange(outcome.Verdict!.Cost, 1, Solved(request with { Method = Method.Wait }).Verdict!.Cost / 4);
        var day = Day.Of(Sample, request.Scenario, outcome.Plan);
        Assert.All(RowsOf(day, other => other.Id != train), row => Assert.InRange(day.ArrivalDelay(row), 0, 900));
    }

    [Theory]
    [MemberData(nameof(SampleStations))]
    public void A_station_that_is_closed_for_ten_hours_leaves_the_rest_of_the_railway_running(string station)
    {
        var scenario = new Scenario(At("8:00"))
        {
            Disruptions = [new StationClosure(station, At("8:00"), At("18:00"))],
        };
        var calling = Sample.Trains.Where(train => train.Calls.Any(call => call.Station == station))
            .Select(one => one.Line).ToHashSet();
        var reached = LinesSharingTrackWith(calling);

        var outcome = Solved(Ask(scenario, work: 30));

        Assert.False(outcome.IsJammed);
        Assert.All(outcome.Plan!.Trains, train => Assert.Contains(Sample.FindTrain(train.Id)!.Line, reached));

        // A line that does not call there may lend a unit, but no more.
        var day = Day.Of(Sample, scenario, outcome.Plan);
        var others = RowsOf(day, train => !calling.Contains(train.Line));
        Assert.InRange(others.Count(day.IsCancelled), 0, others.Count / 100);
    }

    [Fact]
    public void A_unit_whose_first_train_meets_a_blockade_is_not_lost_for_the_day()
    {
        var railway = RailOps.Formats.RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var scenario = new Scenario(At("8:00")) { Disruptions = [new Blockade("kmr", "sog", At("8:00"), At("10:00"))] };

        var day = Day.Of(railway, scenario, new Rescheduler(railway).Solved(railway, Ask(scenario, work: 400)).Plan!);

        Assert.DoesNotContain(
            RowsOf(day, _ => true), row => day.IsCancelled(row) && day.Rows[row].Departure > At("13:00").Seconds);
    }

    [Fact]
    public void One_track_left_on_a_busy_line_thins_the_service_rather_than_queueing()
    {
        var outcome = new Rescheduler(Busy).Solved(Busy, Ask(OneTrackLeft));

        var day = Day.Of(Busy, OneTrackLeft, outcome.Plan!);
        var legs = RowsOf(day, _ => true).FindAll(row => WantsTheTrack(day, row));
        foreach (var direction in legs.GroupBy(leg => day.StationOf(leg).Id))
            Assert.InRange(direction.Count(day.Leaves), direction.Count() / 6, direction.Count() - 1);
        Assert.InRange(outcome.Verdict!.MaxArrivalDelay, 0, 1800);
        Assert.False(outcome.IsJammed);

        static bool WantsTheTrack(Day day, CallIndex row) => !day.Rows[row].IsLast
            && (day.StationOf(row).Id, day.StationOf(row.Next).Id) is ("B", "C") or ("C", "B")
            && day.Rows[row].Departure >= At("7:00").Seconds
            && day.Rows[row].Departure < At("10:00").Seconds;
    }

    [Theory]
    [InlineData(true, "J", ShuntDirection.Stable)]
    [InlineData(false, "B", ShuntDirection.ToYard)]
    public void A_unit_with_no_more_work_is_not_left_on_the_through_line(
        bool hasBay, string station, ShuntDirection direction)
    {
        // The branch train has left when its branch closes for the day. At the junction it would block the only through
        // platform.
        Platform[] platforms = hasBay ? [new("1"), new("bay") { From = ["B"], To = ["B"] }] : [new("1")];
        var through = Enumerable.Range(9, 8).Select(hour =>
            Run($"main{hour}", $"A - {hour}:00 -", $"B {hour}:10 {hour}:11 1", $"J {hour}:20 {hour}:21 1", $"C {hour}"
                + ":30 - -"));
        var before = new Station("B") { Platforms = [new("1")], Yard = hasBay ? null : new(1) };
        var railway = new Railway(
            "Junction",
            [new("A"), before, new("J") { Platforms = platforms }, new("C"), new("D")],
            [new("A", "B"), new("B", "J"), new("J", "C"), new("J", "D")],
            [
                Run("branch", "A - 8:00 -", "B 8:10 8:11 1", "J 8:20 8:21 1", "D 8:30 - -") with { Stock = "DMU" },
                .. through,
            ]);
        var scenario = new Scenario(At("8:05")) { Disruptions = [new Blockade("J", "D", At("8:05"), At("23:00"))] };

        var plan = new Rescheduler(railway).Solved(railway, Ask(scenario)).Plan!;

        Assert.Equal([new Shunt(station, "branch", direction)], plan.Shunts);
        Assert.Equal(["branch"], plan.Trains.Select(train => train.Id));
    }

    [Fact]
    public void A_plan_that_queues_is_jammed_and_a_calm_one_is_not()
    {
        var rescheduler = new Rescheduler(Busy);
        var oneLate = new Scenario(At("7:00")) { Delays = [new(DelayKind.LateDeparture, "up20", "A", 240)] };

        Assert.True(rescheduler.Solved(Busy, Ask(OneTrackLeft) with { Method = Method.Wait }).IsJammed);
        Assert.True(rescheduler.Solved(Busy, Ask(NothingToCancel, work: 1)).IsJammed);
        Assert.False(rescheduler.Solved(Busy, Ask(oneLate)).IsJammed);
    }

    [Fact]
    public void The_limit_for_a_jam_prolongs_a_jammed_search()
    {
        var rescheduler = new Rescheduler(Busy);
        var request = Ask(NothingToCancel, work: 1);

        var brief = rescheduler.Solved(Busy, request);
        var prolonged = rescheduler.Solved(Busy, request with { JammedWorkLimit = 200 });

        Assert.True(
            prolonged.Verdict!.Cost < brief.Verdict!.Cost, $"{prolonged.Verdict.Cost} against {brief.Verdict.Cost}");
    }

    [Fact]
    public void The_limit_for_a_jam_does_not_prolong_a_search_that_is_not_jammed()
    {
        var request = Ask(
            new Scenario(At("8:00")) { Disruptions = [new Blockade("kgm", "mar", At("8:00"), At("10:00"))] }, work: 1);

        var brief = Solved(request);

        Assert.False(brief.IsJammed);
        Assert.Equal(brief.Plan!.Text(), Solved(request with { JammedWorkLimit = 200 }).Plan!.Text());
        Assert.True(
            Solved(request with { WorkLimit = 200 }).Verdict!.Cost < brief.Verdict!.Cost,
            "A longer search should show.");
    }

    private static List<CallIndex> RowsOf(Day day, Func<Train, bool> wanted) =>
        [.. CallIndex.Range(0, day.Rows.Length).Where(row => wanted(day.TrainOf(row)))];

    // Those lines, the lines that share a section with them, and so on.
    private static HashSet<string?> LinesSharingTrackWith(HashSet<string?> lines)
    {
        var legs = Sample.Timetable.Rows.Where(row => !row.IsLast)
            .Select(row => (row.Section, Sample.Trains[row.Train].Line)).ToHashSet();
        var sections = legs.Where(leg => lines.Contains(leg.Line)).Select(leg => leg.Section).ToHashSet();
        var more = legs.Where(leg => sections.Contains(leg.Section)).Select(leg => leg.Line).ToHashSet();
        return more.Count == lines.Count ? more : LinesSharingTrackWith(more);
    }

    // From A to D and back every five minutes, from 6:00 to 11:00. A leg takes six minutes, and a unit works the next
    // train back.
    private static Railway BusyLine()
    {
        const int Trains = 60, Interval = 300, Leg = 360, Dwell = 60, UnitsEachEnd = 5;
        string[] route = ["A", "B", "C", "D"];
        var trains = Enumerable.Range(0, Trains)
            .SelectMany(
                slot =>
                    (Train[])
                        [
                            Service("up", "down", slot, route),
                            Service("down", "up", slot, [.. Enumerable.Reverse(route)]),
                        ]);
        return new Railway(
            "Busy line",
            [.. route.Select(id => new Station(id) { Platforms = [new("1"), new("2"), new("3"), new("4")] })],
            [.. route.Zip(route.Skip(1), (from, to) => new Section(from, to))],
            [.. trains]);

        static Train Service(string direction, string back, int slot, string[] stations)
        {
            var calls = stations.Select((station, index) =>
            {
                var departure = At("6:00") + (slot * Interval) + (index * (Leg + Dwell));
                return new TrainCall(
                    station, index == 0 ? null : departure - Dwell, index == stations.Length - 1 ? null : departure)
                {
                    Platform = PlatformOf(direction, slot, index == 0, index == stations.Length - 1),
                };
            });
            int next = slot + UnitsEachEnd;
            return new Train($"{direction}{slot}", [.. calls]) { Next = next < Trains ? $"{back}{next}" : null };
        }

        // At a terminus the units take the platforms in turn.
        static string PlatformOf(string direction, int slot, bool starts, bool ends) =>
            starts ? $"{(slot % 4) + 1}" : ends ? $"{((slot + UnitsEachEnd) % 4) + 1}" : direction == "up" ? "1" : "2";
    }
}
