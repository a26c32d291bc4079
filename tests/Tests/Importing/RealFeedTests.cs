using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.Gtfs;
using RailOps.Rescheduling;

namespace RailOps.Tests.Importing;

public sealed class RealFeedTests
{
    [Theory]
    [InlineData("gtfs/caltrain.zip", "2023-11-07", 104)]
    [InlineData("gtfs/bart.zip", "2019-08-07", 1112)]
    [InlineData("gtfs/lirr.zip", "2025-09-10", 950)]
    [InlineData("gtfs/wkd.zip", "2023-05-10", 170)]
    [InlineData("nl/gtfs.zip", "2017-06-24", 5640)]
    public void The_referee_accepts_the_undisturbed_day_and_a_plan_for_the_busiest_section(
        string file, string date, int trains)
    {
        var imported = Import(file, date);
        var railway = WithoutPortions(imported);
        var busiest = railway.Sections[
            railway.Timetable.Rows.Where(row => !row.IsLast).CountBy(row => row.Section).MaxBy(used => used.Value).Key
        ];
        var blocked = new Scenario(ServiceTime.At(8, 0))
        {
            Disruptions = [new Blockade(busiest.From, busiest.To, ServiceTime.At(8, 0), ServiceTime.At(9, 0))],
        };
        var outcome = new Rescheduler(railway).Solve(
            new Request(blocked) { WorkLimit = 20, Workers = 1 },
            TestContext.Current.CancellationToken);

        var rulings = Referee.Judge([(imported, new Scenario(default), new Plan()), (railway, blocked, outcome.Plan!)]);

        Assert.Equal(trains, imported.Trains.Count);
        Assert.Equal([(true, 0), (true, outcome.Verdict!.Cost)], rulings.Select(ruling => (ruling.Valid, ruling.Cost)));
    }

    // With this seed every rebuild meets a dead end. Waiting costs 23 million, and annealing alone leaves 16.
    [Fact]
    public void New_cuts_undo_a_gridlock_even_where_their_rebuild_meets_a_dead_end()
    {
        var start = ServiceTime.At(8, 0);
        var blocked = new Scenario(start) { Disruptions = [new Blockade("WOAK", "EMBR", start, start + 3600)] };

        var outcome = new Rescheduler(Import("gtfs/bart.zip", "2019-08-07")).Solve(
            new Request(blocked) { WorkLimit = 6_000, Workers = 1, Seed = 4 },
            TestContext.Current.CancellationToken);

        Assert.InRange(outcome.Verdict!.Cost, outcome.LowerBound!.Value, 5_000_000);
    }

    [Theory]
    [InlineData("gtfs/zsr.zip", "2025-02-12", true)]
    [InlineData("gtfs/septa.zip", "2018-09-12", false)]
    [InlineData("gtfs/mnr.zip", "2026-08-26", false)]
    public void Portions_are_told_from_trains_on_parallel_tracks(string file, string date, bool hasPortions)
    {
        var railway = Import(file, date);

        Assert.Equal(hasPortions, railway.Trains.Any(train => train.Couplings.Count > 0));
        Assert.Equal(
            hasPortions, railway.Sections.Count(section => section.Tracks == 4) < 0.01 * railway.Sections.Count);
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    [Fact]
    public void The_Dutch_sections_are_recovered_from_stops_alone()
    {
        var truth = Pairs(RailwayFile.Read(Places.Shared("data/nl/railway.json.gz")));
        var guess = Pairs(Import("nl/gtfs.zip", "2017-06-24"));

        Assert.InRange(truth.Intersect(guess).Count(), 0.98 * 438, 438);
        Assert.InRange(guess.Except(truth).Count(), 0, 0.02 * 438);

        static string[] Pairs(Railway railway) =>
            [.. railway.Sections.Select(section => string.Join(' ', new[] { section.From, section.To }.Order()))];
    }

    [Theory]
    [InlineData("spec-sample.zip", "2007-06-05", 140)]
    [InlineData("conformance/bom.zip", "2007-06-05", 140)]
    [InlineData("conformance/sub-folder.zip", "2007-06-05", 140)]
    [InlineData("conformance/parent-stations.zip", "2007-06-05", 140)]
    [InlineData("conformance/frequencies-bus.zip", "2017-09-13", 607)]
    [InlineData("conformance/quoted-fields.zip", "2009-06-03", 98)]
    [InlineData("conformance/calendar-dates-only.zip", "2023-05-10", 222)]
    [InlineData("conformance/no-agency-id.zip", "2023-05-10", 222)]
    public void Feeds_that_broke_other_readers_give_sound_railways(string file, string date, int trains)
    {
        var railway = Import($"gtfs/{file}", date, new([], ["rail", "bus"]));

        Assert.Equal(trains, railway.Trains.Count);
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    internal static Railway Import(string file, string date, RouteFilter? filter = null) =>
        new GtfsImport(Places.Shared($"data/{file}"), new() { Filter = filter ?? RouteFilter.Usual })
            .Require(DateOnly.Parse(date, null)).Railway;

    // The referee knows no coupled trains.
    private static Railway WithoutPortions(Railway railway)
    {
        var trains = railway.Trains.Where(train => train.Couplings is []).ToDictionary(train => train.Id);
        var linked = trains.Values.Select(train =>
            trains.ContainsKey(train.Next ?? "") ? train : train with { Next = null });
        return new Railway(railway.Name, railway.Stations, railway.Sections, [.. linked]);
    }
}
