using RailOps.Formats;
using RailOps.Importing;
using RailOps.Rescheduling;
using RailOps.Tests.Solving;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

/// <summary>
/// The feed has a branch from Cedar to Elm. Its train "main" runs from Ash at 6:00 through Cedar to Dock.
/// </summary>
public sealed class ImportedPortionTests : IDisposable
{
    private readonly TinyGtfs _feed = new TinyGtfs().Add("stops", "E,Elm,60.05,10.28,,,\n")
        .Run("main", "A 6:00", "B1 6:10 6:11", "C 6:20 6:22", "D 6:32");

    [Fact]
    public void Trips_with_the_same_times_on_a_common_part_are_one_train_there()
    {
        var railway = _feed.Run("part", "A 6:00", "B1 6:10 6:11", "C 6:20 6:25", "E 6:35").Import();

        Assert.Equal([new Coupling("main", "A", "C")], railway.FindTrain("part")!.Couplings);
        Assert.Equal(railway.FindTrain("main")!.Calls[2].Platform, railway.FindTrain("part")!.Calls[2].Platform);
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    [Fact]
    public void A_portion_that_is_listed_without_seconds_takes_those_of_its_train()
    {
        _feed.Run("part", "A 6:00", "B1 6:10 6:11", "C 6:20 6:20", "E 6:35");

        var railway = _feed.With("stop_times", "main,6:20:00", "main,6:20:30").Import();

        Assert.Equal("A 06:00, B 06:10-06:11, C 06:20:30, E 06:35", Calls(railway.FindTrain("part")!));
        Assert.Equal([new Coupling("main", "A", "C")], railway.FindTrain("part")!.Couplings);
    }

    [Fact]
    public void A_portion_does_not_join_a_train_that_has_left_when_it_comes()
    {
        _feed.Run("home", "D 7:00", "C 7:10 7:12", "B2 7:20 7:21", "A 7:35")
            .Run("part", "E 7:00", "C 7:12", "B2 7:20 7:21", "A 7:35");

        var railway = _feed.With("stop_times", "part,7:12:00,7:12:00", "part,7:12:20,7:12:30").Import();

        Assert.Equal([new Coupling("home", "B", "A")], railway.FindTrain("part")!.Couplings);
    }

    [Theory]
    [InlineData("A 6:01", "B1 6:11 6:12", "C 6:21 6:25")]
    [InlineData("A 6:00", "B2 6:10 6:11", "C 6:21 6:25")]
    [InlineData("A 5:55", "B1 6:09 6:11", "C 6:20 6:25")]
    public void Trains_that_differ_in_time_or_platform_or_share_one_short_leg_stay_apart(
        string ash, string birch, string cedar) =>
            Assert.All(
                _feed.Run("part", ash, birch, cedar, "E 6:35").Import().Trains, train => Assert.Empty(train.Couplings));

    [Fact]
    public void Equal_times_are_chance_where_trains_often_follow_within_two_minutes()
    {
        _feed.Run("part", "A 6:00", "B1 6:10 6:11", "C 6:20 6:25", "E 6:35");
        foreach (int minute in (int[])[0, 1, 3, 5])
            _feed.Run($"rush{minute}", $"A 7:0{minute}", $"B1 7:1{minute}", $"C 7:2{minute}");

        Assert.All(_feed.Import().Trains, train => Assert.Empty(train.Couplings));
    }

    [Theory]
    [InlineData("main,on,4\nmain,further,4", "on further")]
    [InlineData("main,on,4\nsecond,on,4", "on on+1")]
    public void A_trip_that_is_linked_to_two_others_has_a_unit_for_each(string links, string next)
    {
        _feed.Run("on", "D 6:40", "C 6:50").Run("further", "D 6:45", "C 6:55", "E 7:05")
            .Run("second", "E 6:05", "C 6:15", "D 6:25");

        var railway = _feed.Add("transfers", $"from_trip_id,to_trip_id,transfer_type\n{links}\n").Import();

        var unlisted = Assert.Single(railway.Trains, train => train.IsUnlisted);
        Assert.Equal($"{Assert.Single(unlisted.Couplings).With}+1", unlisted.Id);
        Assert.Equal(
            next,
            string.Join(
                ' ', railway.Trains.Where(train => train.Id is "main" or "main+1" or "second" && train.Next is not null)
                    .Select(train => train.Next)));
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    [Theory]
    [InlineData("late")]
    [InlineData("late-join")]
    [InlineData("block")]
    public void Portions_of_a_shared_feed_stay_together_on_their_common_part(string scenario)
    {
        string folder = Places.Shared("faults/split-portions");
        var railway = new GtfsImport($"{folder}/gtfs", new()).Require(new DateOnly(2030, 1, 8)).Railway;
        var request = Solver.Ask(ScenarioFile.Read($"{folder}/{scenario}.json", railway));

        var plan = new Rescheduler(railway).Solved(railway, request).Plan!;

        Assert.Equal(16, railway.Trains.Count(train => train.Couplings.Count > 0));
        Assert.DoesNotContain(railway.Sections, section => section.Tracks > 2);
        Assert.NotEmpty(plan.Trains);
        Assert.Empty(Parting.AllOf(Day.Of(railway, request.Scenario, plan)));
    }

    public void Dispose() => _feed.Dispose();
}
